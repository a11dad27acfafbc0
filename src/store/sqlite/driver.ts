// No one release of better-sqlite3 serves every Node, so both are optional dependencies, and one is chosen here.
import { createRequire } from 'node:module';
import type Sqlite from 'better-sqlite3';
import { errorCodeOf, SetupError } from '../../platform/setup-error.js';

/** What Foyer uses of a driver. Both releases have it alike. */
export type SqliteConnection = Pick<
  Sqlite.Database,
  'prepare' | 'exec' | 'pragma' | 'serialize' | 'close' | 'open' | 'inTransaction'
>;
export type SqliteStatement = Sqlite.Statement<unknown[], unknown[]>;

type Driver = new (source: string | Buffer, options?: Sqlite.Options) => SqliteConnection;
type NodeVersions = { node: string; napi?: string };

/** It brings its binaries, which fit every Node with Node-API 10. Any other Node crashes as it loads one. */
const PREBUILT = 'better-sqlite3-13';
/** Its install script fetches or compiles a binary for one Node. From Node 24.19 that aborts (nodejs/node#65446). */
const BUILT_AT_INSTALL = 'better-sqlite3';

let driver: Driver | undefined;

/** Opens a file, or in memory a snapshot or `:memory:`. */
export function connectSqlite(source: string | Buffer, options?: Sqlite.Options): SqliteConnection {
  driver ??= loadDriver(process.versions, createRequire(import.meta.url));
  return new driver(source, options);
}

export function loadDriver({ node, napi }: NodeVersions, load: (name: string) => Driver): Driver {
  const names = [
    ...(Number(napi) >= 10 ? [PREBUILT] : []),
    ...(node.localeCompare('24.19', 'en', { numeric: true }) < 0 ? [BUILT_AT_INSTALL] : []),
  ];
  const failures: unknown[] = [];
  for (const name of names) {
    try {
      const Candidate = load(name);
      // The binary is not loaded until now.
      new Candidate(':memory:').close();
      return Candidate;
    } catch (error) {
      failures.push(error);
    }
  }
  throw new SetupError(
    `SQLite's driver is not ready for Node ${node}, though nothing is wrong with your data. ${adviceOn(names[0], failures[0])}`,
  );
}

function adviceOn(name: string | undefined, failure: unknown): string {
  const where = 'In the folder where you installed Foyer, and with this Node, run';
  const install = 'npm install --include=optional';
  if (name === BUILT_AT_INSTALL) {
    return (
      `It was built for another Node, or its install script did not run or failed. ${where} "${install} && ` +
      `npm rebuild ${name} --ignore-scripts=false", which may need a C++ compiler, make and Python. Node 22.14 and later need none.`
    );
  }
  return errorCodeOf(failure) === 'MODULE_NOT_FOUND' && String(failure).includes(`'${name}'`)
    ? `Foyer was installed under an older Node, or without optional packages. ${where} "${install} --ignore-scripts".`
    : `Its binary does not fit this system. Compile one: run "npx node-gyp rebuild --release --force_build=1" in node_modules/${name}.`;
}
