import { hkdfSync, randomBytes } from 'node:crypto';
import { decrypt, encrypt } from '../../platform/crypto.js';
import { type Key, type KeyPurpose, Keyring, lastingPurposes } from '../../platform/keyring.js';
import { SetupError } from '../../platform/setup-error.js';
import type { WrappedKey } from '../../store/operator/installation.js';
import type { Store } from '../../store/store.js';
import type { Location } from './location.js';
import { findMasterKey, type MasterKey } from './master-key.js';

// The master key wraps the lasting keys. Token keys are sealed under one of those, so a running server can still
// pick up a new one after the master key has been changed.

const KEY_BYTES = 32;

interface KeyDeps {
  store: Store;
  keys: Keyring;
}

/** Unwraps the database's keys, and makes those that it lacks. Call it inside a transaction. */
export async function openKeyring(store: Store, location: Location, now: number): Promise<Keyring> {
  const stored = await store.installation.keys();
  const master = findMasterKey(location, { mayCreate: stored.length === 0 });
  const lasting = stored.filter(({ purpose }) => purpose !== 'token').map((key) => unwrap(master, key));
  for (const purpose of lastingPurposes.filter((wanted) => !lasting.some((key) => key.purpose === wanted))) {
    const key: Key = { id: await store.installation.nextKeyId(), purpose, material: randomBytes(KEY_BYTES) };
    await store.installation.addKey({ ...key, wrapped: wrap(master, key), createdAt: now });
    lasting.push(key);
  }
  const keys = new Keyring(lasting);
  if (!stored.some(({ purpose }) => purpose === 'token')) await addTokenKey(store, keys, now);
  await loadTokenKeys({ store, keys });
  return keys;
}

/** For whoever may change nothing. It takes the rows of a database that has all its keys. */
export function keyringOfRows(stored: WrappedKey[], location: Location): Keyring {
  const master = findMasterKey(location, { mayCreate: false });
  return new Keyring(stored.filter(({ purpose }) => purpose !== 'token').map((key) => unwrap(master, key)));
}

/** Clients cache the keys of ID tokens, so those stay. Client tokens rest on no row, so the token key must go. */
export async function carryKeysOver(previous: KeyDeps, deps: KeyDeps, now: number): Promise<void> {
  const { store, keys } = deps;
  for (const key of await previous.store.signingKeys.all()) await store.signingKeys.add(key);
  const tokenKeys = (await store.installation.keys()).filter(({ purpose }) => purpose === 'token');
  await addTokenKey(store, keys, now);
  for (const { id } of tokenKeys) await store.installation.removeKey(id);
  await loadTokenKeys(deps);
}

export async function addTokenKey(store: Store, keys: Keyring, now: number): Promise<number> {
  const id = await store.installation.nextKeyId();
  const wrapped = keys.seal(`token key ${id}`, randomBytes(KEY_BYTES).toString('base64url'));
  await store.installation.addKey({ id, purpose: 'token', wrapped, createdAt: now });
  return id;
}

export async function loadTokenKeys({ store, keys }: KeyDeps): Promise<void> {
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
