// A pepper or a signer key is sealed into each hash that needs it. So it goes wherever the database goes, costs a
// sign-in no query, and is gone once the last such hash has been replaced.

import type { Keyring } from '../../platform/keyring.js';

const CONTEXT = 'password hash key';
const SEALED = /^\$sealed\$([\w-]+)/;

/** What is put before each such hash. */
export function sealedPrefixOf(keys: Keyring, key: string): string {
  return `$sealed$${keys.seal(CONTEXT, key)}`;
}

export function withoutSealedKey(stored: string): string {
  return stored.replace(SEALED, '');
}

export function sealedKeyIn(keys: Keyring, stored: string): string | undefined {
  const sealed = SEALED.exec(stored)?.[1];
  return sealed && keys.unseal(CONTEXT, sealed);
}
