// RFC 7591, and RFC 7592 to read, change and delete.
import { inTransaction } from '../../access/deps.js';
import { clientSecretOf, findClient, newClientId, sealClientSecret } from '../../apps/clients.js';
import { beginDeleting, finishDeleting } from '../../apps/deleting.js';
import { toSeconds } from '../../platform/clock.js';
import { sameMac } from '../../platform/crypto.js';
import { randomId, randomSecret } from '../../platform/random.js';
import type { Client, ClientDetails } from '../../store/apps/clients.js';
import type { OAuthDeps } from '../deps.js';
import { OAuthError } from '../errors.js';
import { scopesOpenToSelfRegistered } from '../resources.js';
import { type Metadata, readMetadata, usesSecret } from './metadata.js';
import { requireTurn, saveRegistration } from './saving.js';

interface Details {
  metadata: Metadata;
  tokenHash: string;
  issuedAt: number;
}

interface Registered {
  client: Omit<ClientDetails, 'settings'>;
  companyId: string;
  details: Details;
  token: string;
}

function hashOf({ keys }: OAuthDeps, token: string): string {
  return keys.lookupHash('registration', token);
}

export async function register(deps: OAuthDeps, given: Record<string, unknown>, address: string): Promise<object> {
  const metadata = readMetadata(given, 'request', await scopesOpenToSelfRegistered(deps));
  const token = randomSecret();
  const client = { id: newClientId(deps.idPrefix), ref: randomId(), sealedSecret: null };
  const details = { metadata, tokenHash: hashOf(deps, token), issuedAt: deps.clock.now() };
  return save(deps, { client, companyId: randomId(), details, token }, address, true);
}

/** Undefined for a wrong token too, which RFC 7592 §2.1 treats alike. */
export async function findRegistered(
  deps: OAuthDeps,
  clientId: string,
  token: string,
): Promise<(Registered & { client: Client }) | undefined> {
  const client = await findClient(deps, clientId);
  if (client?.settings.selfRegistered?.by !== 'request') return undefined;
  const { details } = (await deps.store.registrations.find<Details>(client.application.id)) ?? {};
  if (!details || !sameMac(hashOf(deps, token), details.tokenHash)) return undefined;
  if (client.application.suspended)
    throw new OAuthError('access_denied', 'The operator has suspended this client.', { status: 403 });
  return { client, companyId: client.application.companyId, details, token };
}

/** §2.2: what is sent replaces all that was there. */
export async function change(
  deps: OAuthDeps,
  registered: Registered,
  given: Record<string, unknown>,
  address: string,
): Promise<object> {
  if ((given.client_id ?? registered.client.id) !== registered.client.id)
    throw new OAuthError('invalid_client_metadata', 'client_id cannot be changed.');
  if (given.client_secret !== undefined && given.client_secret !== clientSecretOf(deps.keys, registered.client))
    throw new OAuthError(
      'invalid_client_metadata',
      'client_secret cannot be chosen. Send the one that was issued, or none.',
    );
  const metadata = readMetadata(given, 'request', await scopesOpenToSelfRegistered(deps));
  return save(deps, { ...registered, details: { ...registered.details, metadata } }, address, false);
}

/** Its tokens and consents go with it. */
export async function unregister(outer: OAuthDeps, { client }: { client: Client }): Promise<void> {
  await inTransaction(outer, async (deps) => {
    await deps.store.lock('registrations');
    await beginDeleting(deps, client.application);
  });
  await finishDeleting(outer, client.application.id);
}

async function save(deps: OAuthDeps, registered: Registered, address: string, isNew: boolean): Promise<object> {
  await requireTurn(deps, address);
  const { companyId, details } = registered;
  const { id, ref, sealedSecret } = registered.client;
  const client = {
    id,
    ref,
    sealedSecret: usesSecret(details.metadata)
      ? (sealedSecret ?? sealClientSecret(deps.keys, ref, randomSecret()))
      : null,
  };
  const registering = {
    by: 'request',
    client,
    company: { id: companyId, name: '' },
    metadata: details.metadata,
    details,
    address,
  } as const;
  if (!(await saveRegistration(deps, registering, isNew)))
    throw new OAuthError('invalid_token', 'The registration is gone.', { status: 401 });
  return describe(deps, { ...registered, client });
}

export function describe(deps: OAuthDeps, { client, details, token }: Registered): object {
  const secret = clientSecretOf(deps.keys, client);
  return {
    client_id: client.id,
    client_id_issued_at: toSeconds(details.issuedAt),
    ...(secret && { client_secret: secret, client_secret_expires_at: 0 }),
    registration_access_token: token,
    registration_client_uri: `${deps.issuer}/auth/o2/register/${client.id}`,
    ...details.metadata,
  };
}
