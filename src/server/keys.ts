import { hkdfSync, randomBytes } from 'node:crypto';
import { decrypt, encrypt } from '../platform/crypto.js';
import { type Key, type KeyPurpose, Keyring, lastingPurposes } from '../platform/keyring.js';
import { SetupError } from '../platform/setup-error.js';
import type { WrappedKey } from '../store/installation.js';
import type { Store } from '../store/store.js';
import { findMasterKey, type MasterKey } from './master-key.js';
import type { Settings } from './settings.js';

// The master key wraps the lasting keys. Token keys are sealed under one of those, so a running server can still
// pick up a new one after the master key has been changed.

const KEY_BYTES = 32;

/** Unwraps the database's keys, and makes those that it lacks. Call it inside a transaction. */
export async function openKeyring(store: Store, settings: Settings, now: number): Promise<Keyring> {
  const stored = await store.installation.keys();
  const master = findMasterKey(settings, { mayCreate: stored.length === 0 });
  const lasting = stored.filter(({ purpose }) => purpose !== 'token').map((key) => unwrap(master, key));
  for (const purpose of lastingPurposes.filter((wanted) => !lasting.some((key) => key.purpose === wanted))) {
    const key: Key = { id: await store.installation.nextKeyId(), purpose, material: randomBytes(KEY_BYTES) };
    await store.installation.addKey({ ...key, wrapped: wrap(master, key), createdAt: now });
    lasting.push(key);
  }
  const keys = new Keyring(lasting);
  if (!stored.some(({ purpose }) => purpose === 'token')) await addTokenKey(store, keys, now);
  await loadTokenKeys(store, keys);
  return keys;
}

export async function addTokenKey(store: Store, keys: Keyring, now: number): Promise<number> {
  const id = await store.installation.nextKeyId();
  const wrapped = keys.seal(`token key ${id}`, randomBytes(KEY_BYTES).toString('base64url'));
  await store.installation.addKey({ id, purpose: 'token', wrapped, createdAt: now });
  return id;
}

export async function loadTokenKeys(store: Store, keys: Keyring): Promise<void> {
  const stored = (await store.installation.keys()).filter(({ purpose }) => purpose === 'token');
  keys.setTokenKeys(
    stored.map(({ id, wrapped, createdAt }) => ({
      id,
      createdAt,
      material: Buffer.from(keys.unseal(`token key ${id}`, wrapped), 'base64url'),
    })),
  );
}

export function rewrapKeys(outer: Store, from: MasterKey, to: MasterKey): Promise<void> {
  return outer.transaction(async (store) => {
    await store.lock('installation');
    for (const key of await store.installation.keys()) {
      if (key.purpose !== 'token') await store.installation.rewrapKey(key.id, wrap(to, unwrap(from, key)));
    }
  });
}

function wrappingKey(master: MasterKey): Buffer {
  return Buffer.from(hkdfSync('sha256', master.text, '', 'foyer key wrapping', KEY_BYTES));
}

function wrap(master: MasterKey, { id, purpose, material }: Key): string {
  return encrypt(wrappingKey(master), material, `${purpose} ${id}`);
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
