import type { FastifyRequest } from 'fastify';
import { findClient } from '../../apps/clients.js';
import { deviceCodeHash } from '../../oauth/device/codes.js';
import { OAuthError } from '../../oauth/errors.js';
import { decodeToken } from '../../oauth/token-format.js';
import type { Client } from '../../store/clients.js';
import { noteRefusal } from '../app-failures.js';
import type { HttpDeps } from '../deps.js';
import { accessTokenOf, clientRequestOf } from './credentials.js';

/** Shows a refused API call to the developers of the client that it named, if it named one. */
export async function noteApiRefusal(deps: HttpDeps, request: FastifyRequest, error: unknown): Promise<void> {
  if (!(error instanceof OAuthError) || error.code === 'authorization_pending') return;
  // The request may be too broken to read, which is no reason for a second error.
  const client = await clientNamedBy(deps, request).catch(() => undefined);
  if (client) noteRefusal(deps, request, client, error);
}

async function clientNamedBy(deps: HttpDeps, request: FastifyRequest): Promise<Client | undefined> {
  const { store, keys } = deps;
  const { params, basic } = clientRequestOf(request);
  const clientId = basic[0]?.id ?? params.text('client_id');
  if (clientId) return findClient(deps, clientId);
  const deviceCode = params.text('device_code');
  const grant = deviceCode
    ? await store.devicePairs.findByDeviceCode(deviceCodeHash(deps, deviceCode))
    : decodeToken(keys, params.text('refresh_token') || params.text('token') || accessTokenOf(request).token)?.grant;
  return grant && store.clients.findByRef(grant.clientRef);
}
