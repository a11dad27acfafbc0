import { accessSync, constants, type Stats, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { sqlitePathOf } from '../../operator/installation/location.js';
import { errorCodeOf, reasonOf } from '../../platform/setup-error.js';
import { mailFolderOf, settingNames, settingTable, variableOf } from '../settings/settings.js';
import { type Check, type Finding, failed, problemsOr, skipped, warning } from './check.js';
import { DATABASE_SETTINGS } from './evidence.js';

const OTHERS_READ_OR_WRITE = 0o006;
const ROOT = 0;

export const filesCheck: Check = {
  name: 'files',
  needs: DATABASE_SETTINGS,
  async run({ settings, variables }) {
    if (process.platform === 'win32') return [skipped('Rights on Windows are not read.')];
    const sqlite = settings.databaseUrl?.postgres ? [] : [sqlitePathOf(settings)];
    const databaseFiles = sqlite.flatMap((path) => [path, `${path}-wal`, `${path}-shm`]);
    const mail = settings.smtpUrl ? [] : [mailFolderOf(settings)];
    const own = [...databaseFiles, ...mail, ...(settings.masterKey ? [] : [resolve(settings.data, 'master.key')])];
    const written = new Set([...[...sqlite, ...mail].map((path) => dirname(path)), ...databaseFiles, ...mail]);
    const given = [
      settings.tlsKey?.path,
      settings.seed,
      ...settingNames.map((name) => settingTable[name].takesFile && variables[`${variableOf(name)}_FILE`]?.trim()),
    ].filter((path) => typeof path === 'string');
    return problemsOr('Those that hold secrets are closed to other users, and this user can write where Foyer does.', [
      ...[...written].map(unwritable),
      ...own.map(leftByRoot),
      ...own.map((path) => openToAll(path, failed)),
      // A container's secrets are mounted so, and it has no other users.
      ...given.map((path) => openToAll(path, warning)),
    ]);
  },
};

/** A file that is missing is for the check that needs it to report. */
function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function unwritable(path: string): Finding | false {
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
    return false;
  } catch (error) {
    return (
      errorCodeOf(error) !== 'ENOENT' &&
      failed(
        `Cannot write to ${path}: ${reasonOf(error)}. Run this as the server's user, and make that user its owner.`,
      )
    );
  }
}

function leftByRoot(path: string): Finding | false {
  const folderOwner = statsOf(dirname(path))?.uid;
  return (
    statsOf(path)?.uid === ROOT &&
    folderOwner !== ROOT &&
    warning(
      `${path} belongs to root, but its folder does not. Unless the server runs as root, run: chown -R ${folderOwner} "${path}"`,
    )
  );
}

function openToAll(path: string, verdict: (message: string) => Finding): Finding | false {
  return (
    ((statsOf(path)?.mode ?? 0) & OTHERS_READ_OR_WRITE) !== 0 &&
    verdict(`${path} may hold secrets, and its mode opens it to every user. Run: chmod o-rwx "${path}"`)
  );
}
