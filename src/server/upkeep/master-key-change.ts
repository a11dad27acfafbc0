import { copyFileSync, renameSync, writeFileSync } from 'node:fs';
import { errorCodeOf, reasonOf, SetupError } from '../../platform/setup-error.js';
import type { Store } from '../../store/store.js';
import { rewrapKeys } from '../keys.js';
import { findMasterKey, type MasterKey, writeNewKey } from '../master-key.js';
import type { Settings } from '../settings.js';

/** Returns the path of the key file that it wrote, if the key is kept in one. */
export async function changeMasterKey(
  store: Store,
  settings: Settings,
  newKey: string | undefined,
): Promise<string | undefined> {
  const currentKey = (): MasterKey => findMasterKey(settings, { mayCreate: false });
  if (settings.masterKey) {
    if (!newKey)
      throw new SetupError('Put the new key in FOYER_NEW_MASTER_KEY, beside the present one in FOYER_MASTER_KEY.');
    await rewrapKeys(store, currentKey(), { text: newKey, source: 'FOYER_NEW_MASTER_KEY' });
    return undefined;
  }
  const path = currentKey().source;
  claim(`${path}.next`);
  // Both keys are on disk before the database changes, so a crash at any point leaves the right one there.
  const text = writeNewKey(`${path}.next`, newKey);
  copyFileSync(path, `${path}.until-${new Date().toISOString().replace(/[-:.]/g, '')}`);
  await rewrapKeys(store, currentKey(), { text, source: path });
  renameSync(`${path}.next`, path);
  return path;
}

/** A second run must not write over the key that the first is wrapping with. */
function claim(path: string): void {
  try {
    writeFileSync(path, '', { flag: 'wx', mode: 0o600 });
  } catch (error) {
    throw new SetupError(
      errorCodeOf(error) === 'EEXIST'
        ? `${path} exists, so another change is under way or was cut short. Once none is running, give that file another name.`
        : `Cannot write ${path}: ${reasonOf(error)}. Nothing was changed.`,
    );
  }
}
