import { hkdfSync, randomBytes } from 'node:crypto';
import { decrypt, encrypt } from '../platform/crypto.js';
import { type Key, type KeyPurpose, Keyring, keyPurposes } from '../platform/keyring.js';
import { SetupError } from '../platform/setup-error.js';
import type { WrappedKey } from '../store/installation.js';
import type { Store } from '../store/store.js';
import { findMasterKey, type MasterKey } from './master-key.js';
import type { Settings } from './settings.js';

const KEY_BYTES = 32;

/** Unwraps the database's keys, and makes those that it lacks. Call it inside a transaction. */
export async function openKeyring(store: Store, settings: Settings, now: number): Promise<Keyring> {
  const stored = await store.installation.keys();
  const master = findMasterKey(settings, { mayCreate: stored.length === 0 });
  const keys = stored.map((key) => unwrap(master, key));
  for (const purpose of keyPurposes.filter((wanted) => !keys.some((key) => key.purpose === wanted))) {
    const key: Key = { id: (keys.at(-1)?.id ?? 0) + 1, purpose, material: randomBytes(KEY_BYTES) };
    await store.installation.addKey(wrap(master, key), now);
    keys.push(key);
  }
  return new Keyring(keys);
}

function wrappingKey(master: MasterKey): Buffer {
  return Buffer.from(hkdfSync('sha256', master.text, '', 'foyer key wrapping', KEY_BYTES));
}

function wrap(master: MasterKey, { id, purpose, material }: Key): WrappedKey {
  return { id, purpose, wrapped: encrypt(wrappingKey(master), material, `${purpose} ${id}`) };
}

function unwrap(master: MasterKey, { id, purpose, wrapped }: WrappedKey): Key {
  try {
    return { id, purpose: purpose as KeyPurpose, material: decrypt(wrappingKey(master), wrapped, `${purpose} ${id}`) };
  } catch {
    throw new SetupError(
      `The master key from ${master.source} is wrong for this database. Use the one that it was made with.`,
    );
  }
}
