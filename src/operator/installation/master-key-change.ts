import { copyFileSync, renameSync, writeFileSync } from 'node:fs';
import { errorCodeOf, reasonOf, SetupError } from '../../platform/setup-error.js';
import type { Store } from '../../store/store.js';
import { auditOperator, type OperatorDeps } from '../deps.js';
import { rewrapKeys } from './keys.js';
import type { Location } from './location.js';
import { findMasterKey, type MasterKey, MIN_MASTER_KEY_LENGTH, writeNewKey } from './master-key.js';

/** Returns the path of the key file that it wrote, if the key is kept in one. */
export async function changeMasterKey(
  deps: OperatorDeps,
  location: Location,
  newKey: string | undefined,
): Promise<string | undefined> {
  if (newKey && newKey.length < MIN_MASTER_KEY_LENGTH)
    throw new SetupError(`The new master key needs at least ${MIN_MASTER_KEY_LENGTH} characters.`);
  const path = await wrapAnew(deps.store, location, newKey);
  await auditOperator(deps, 'keys change-master');
  return path;
}

async function wrapAnew(store: Store, location: Location, newKey: string | undefined): Promise<string | undefined> {
  const currentKey = (): MasterKey => findMasterKey(location, { mayCreate: false });
  if (location.masterKey) {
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
