import { copyFileSync, renameSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { AccountDeps } from '../../accounts/deps.js';
import { addSigningKey } from '../../oauth/signing-keys.js';
import { KEY_SPREAD_TIME } from '../../platform/keyring.js';
import { SetupError } from '../../platform/setup-error.js';
import { addTokenKey, rewrapKeys } from '../keys.js';
import { findMasterKey, writeNewKey } from '../master-key.js';
import type { Settings } from '../settings.js';

export interface ListedKey {
  id: string;
  signs: 'tokens' | 'ID tokens and API keys';
  current: boolean;
  createdAt: number;
}

export async function listKeys({ store }: AccountDeps): Promise<ListedKey[]> {
  const tokenKeys = (await store.installation.keys()).filter(({ purpose }) => purpose === 'token').reverse();
  return [
    ...tokenKeys.map(
      ({ id, createdAt }, index): ListedKey => ({ id: String(id), signs: 'tokens', current: index === 0, createdAt }),
    ),
    ...(await store.signingKeys.all()).map(
      ({ id, createdAt }, index): ListedKey => ({
        id,
        signs: 'ID tokens and API keys',
        current: index === 0,
        createdAt,
      }),
    ),
  ];
}

/** Returns once every running server signs with the new key. */
async function rotateTokenKey(deps: AccountDeps): Promise<void> {
  await deps.store.transaction(async (store) => {
    await store.lock('installation');
    await addTokenKey(store, deps.keys, deps.clock.now());
  });
  await sleep(KEY_SPREAD_TIME);
}

export async function rotateKeys(deps: AccountDeps): Promise<void> {
  await addSigningKey(deps);
  await rotateTokenKey(deps);
}

/** A current key is replaced first. Returns once every running server refuses what the keys signed. */
export async function retireKeys(deps: AccountDeps, keys: ListedKey[]): Promise<void> {
  const { installation, signingKeys } = deps.store;
  for (const { signs } of keys.filter(({ current }) => current))
    await (signs === 'tokens' ? rotateTokenKey(deps) : addSigningKey(deps));
  for (const { id, signs } of keys)
    await (signs === 'tokens' ? installation.removeKey(Number(id)) : signingKeys.remove(id));
  await sleep(KEY_SPREAD_TIME);
}

/** Every user and client has to log in again, and consent again. User ids stay. */
export async function revokeEverything(deps: AccountDeps): Promise<void> {
  await deps.store.transaction(async (store) => {
    await store.expiredRows.clear(['sessions', 'codes', 'device_pairs']);
    await store.authorizations.removeAll();
  });
  // Client tokens rest on no row, so only their key can end them.
  await retireKeys(
    deps,
    (await listKeys(deps)).filter(({ signs }) => signs === 'tokens'),
  );
}

/** Returns the path of the key file that it wrote, if the key is kept in one. */
export async function changeMasterKey(
  deps: AccountDeps,
  settings: Settings,
  newKey: string | undefined,
): Promise<string | undefined> {
  const current = findMasterKey(settings, { mayCreate: false });
  if (settings.masterKey) {
    if (!newKey)
      throw new SetupError('Put the new key in FOYER_NEW_MASTER_KEY, beside the present one in FOYER_MASTER_KEY.');
    await rewrapKeys(deps.store, current, { text: newKey, source: 'FOYER_NEW_MASTER_KEY' });
    return undefined;
  }
  // Both keys are on disk before the database changes, so a crash at any point leaves the right one there.
  const path = current.source;
  const text = writeNewKey(`${path}.next`, newKey);
  copyFileSync(path, `${path}.until-${new Date().toISOString().replace(/[-:]|\.\d+/g, '')}`);
  await rewrapKeys(deps.store, current, { text, source: path });
  renameSync(`${path}.next`, path);
  return path;
}
