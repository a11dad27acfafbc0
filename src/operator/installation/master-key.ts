import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { readTextFile } from '../../platform/files/text-file.js';
import { randomSecret } from '../../platform/random.js';
import { reasonOf, SetupError } from '../../platform/setup-error.js';
import type { Location } from './location.js';

export const MIN_MASTER_KEY_LENGTH = 32;
const MAX_KEY_FILE_BYTES = 4096;

export interface MasterKey {
  text: string;
  /** Where it came from, for messages. */
  source: string;
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new SetupError(`Cannot make the folder ${path}: ${reasonOf(error)}. Choose another with --data.`);
  }
}

/** A key is made only for a database that has none yet: a new one could not open what the old one locked. */
export function findMasterKey(location: Location, { mayCreate }: { mayCreate: boolean }): MasterKey {
  if (location.masterKey)
    return { text: location.masterKey, source: 'FOYER_MASTER_KEY (or its _FILE, or --master-key)' };
  const path = resolve(location.data, 'master.key');
  if (!existsSync(path)) {
    if (!mayCreate) {
      throw new SetupError(
        `The database exists, but its master key is missing. Put ${path} back from a backup, ` +
          'or set FOYER_MASTER_KEY to the key that the database was made with.',
      );
    }
    writeNewKey(path);
  }
  const text = readTextFile(path, 'master key', MAX_KEY_FILE_BYTES).trim();
  if (text.length < MIN_MASTER_KEY_LENGTH) {
    throw new SetupError(
      `The master key in ${path} has fewer than ${MIN_MASTER_KEY_LENGTH} characters. Put it back from a backup.`,
    );
  }
  return { text, source: path };
}

/** The key must be whole and on disk before the database depends on it. */
export function writeNewKey(path: string, key: string = randomSecret()): string {
  makeFolder(dirname(path));
  try {
    writeFileSync(`${path}.new`, `${key}\n`, { mode: 0o600, flush: true });
    renameSync(`${path}.new`, path);
    if (process.platform === 'win32') return key;
    const folder = openSync(dirname(path), 'r');
    fsyncSync(folder);
    closeSync(folder);
    return key;
  } catch (error) {
    throw new SetupError(`Cannot write the master key ${path}: ${reasonOf(error)}. Choose another folder with --data.`);
  }
}
