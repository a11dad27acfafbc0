import { setTimeout as sleep } from 'node:timers/promises';
import { disconnectEveryone } from '../access/disconnecting.js';
import { addSigningKey, keyInUse } from '../oauth/openid/signing-keys.js';
import { KEY_SPREAD_TIME } from '../platform/keyring.js';
import { SetupError } from '../platform/setup-error.js';
import { auditOperator, type OperatorDeps } from './deps.js';
import { addTokenKey } from './installation/keys.js';

export interface ListedKey {
  id: string;
  /** JWTs are ID tokens and API keys. */
  signs: 'tokens' | 'jwts';
  current: boolean;
  createdAt: number;
}

export async function listKeys({ store, clock }: OperatorDeps): Promise<ListedKey[]> {
  const tokenKeys = (await store.installation.keys()).filter(({ purpose }) => purpose === 'token').reverse();
  const signingKeys = await store.signingKeys.all();
  const inUse = keyInUse(signingKeys, clock.now());
  return [
    ...tokenKeys.map(
      ({ id, createdAt }, index): ListedKey => ({ id: String(id), signs: 'tokens', current: index === 0, createdAt }),
    ),
    ...signingKeys.map(
      ({ id, createdAt }): ListedKey => ({
        id,
        signs: 'jwts',
        current: id === inUse?.id,
        createdAt,
      }),
    ),
  ];
}

/** Returns once every running server signs with the new key. */
async function rotateTokenKey(deps: OperatorDeps): Promise<void> {
  await deps.store.transaction(async (store) => {
    await store.lock('installation');
    await addTokenKey(store, deps.keys, deps.clock.now());
  });
  await sleep(KEY_SPREAD_TIME);
}

export async function rotateKeys(deps: OperatorDeps): Promise<void> {
  await addSigningKey(deps);
  await rotateTokenKey(deps);
  await auditOperator(deps, 'keys rotate');
}

export async function requireKey(deps: OperatorDeps, id: string): Promise<ListedKey> {
  const key = (await listKeys(deps)).find((listed) => listed.id === id);
  if (!key) throw new SetupError(`No key has the id "${id}". See "foyer keys list".`);
  return key;
}

export async function retireKey(deps: OperatorDeps, key: ListedKey): Promise<void> {
  await retireKeys(deps, [key]);
  await auditOperator(deps, `keys retire ${key.id}`);
}

/** A current key is replaced first. Returns once every running server refuses what the keys signed. */
async function retireKeys(deps: OperatorDeps, keys: ListedKey[]): Promise<void> {
  const { installation, signingKeys } = deps.store;
  for (const { id, signs } of keys.filter(({ current }) => current)) {
    if (signs === 'tokens') await rotateTokenKey(deps);
    // A key that is already published and waiting takes over best.
    else if (id === (await signingKeys.all())[0]?.id) await addSigningKey(deps);
  }
  for (const { id, signs } of keys)
    await (signs === 'tokens' ? installation.removeKey(Number(id)) : signingKeys.remove(id));
  await sleep(KEY_SPREAD_TIME);
}

/** Every user and client has to log in again, and consent again. User ids stay. */
export async function revokeEverything(deps: OperatorDeps): Promise<void> {
  const tokenKeys = (await listKeys(deps)).filter(({ signs }) => signs === 'tokens');
  // Client tokens rest on no row, so only their key can end them. It ends all others within seconds too, however many users there are.
  await Promise.all([disconnectEveryone(deps), retireKeys(deps, tokenKeys)]);
  await auditOperator(deps, 'tokens revoke');
}
