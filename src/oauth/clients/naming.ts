import { findClient } from '../../apps/clients.js';
import type { Client } from '../../store/apps/clients.js';
import type { OAuthDeps } from '../deps.js';
import { deviceCodeHash } from '../device/codes.js';
import { readToken } from '../tokens/tokens.js';
import type { ClientRequest } from './authentication.js';

/** The client that a request is about, by its id or by a code or token of its. This proves nothing about the caller. */
export async function clientNamedBy(
  deps: OAuthDeps,
  { params, basic }: ClientRequest,
  accessToken: () => string,
): Promise<Client | undefined> {
  const { store } = deps;
  const clientId = basic[0]?.id ?? params.text('client_id');
  if (clientId) return findClient(deps, clientId);
  const deviceCode = params.text('device_code');
  const grant = deviceCode
    ? await store.devicePairs.findByDeviceCode(deviceCodeHash(deps, deviceCode))
    : (await readToken(deps, params.text('refresh_token') || params.text('token') || accessToken()))?.grant;
  return grant && store.clients.findByRef(grant.clientRef);
}
