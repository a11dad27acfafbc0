import { sameSecret } from '../platform/crypto.js';
import type { Keyring } from '../platform/keyring.js';
import { hasControlCharacter } from '../platform/typed-text.js';
import type { Client, ClientDetails } from '../store/clients.js';
import type { Store } from '../store/store.js';

export const MAX_CLIENT_ID_BYTES = 100;
export const MAX_CLIENT_SECRET_BYTES = 128;

/** Takes any text that a caller sent. */
export async function findClient(store: Store, id: string): Promise<Client | undefined> {
  if (id.length > MAX_CLIENT_ID_BYTES || hasControlCharacter(id)) return undefined;
  return store.clients.find(id);
}

export function sealClientSecret(keys: Keyring, clientRef: string, secret: string): string {
  return keys.seal(`client ${clientRef}`, secret);
}

export function clientSecretOf(keys: Keyring, client: ClientDetails): string | undefined {
  return client.sealedSecret === null ? undefined : keys.unseal(`client ${client.ref}`, client.sealedSecret);
}

export function isClientSecret(keys: Keyring, client: ClientDetails, presented: string): boolean {
  const secret = clientSecretOf(keys, client);
  return secret !== undefined && sameSecret(secret, presented);
}
