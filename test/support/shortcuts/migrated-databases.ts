// Databases with the current tables and nothing in them, not even keys. Copying one is quicker than migrating.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { migrate } from '../../../src/store/migrations/migrate.js';
import { openPostgres } from '../../../src/store/postgres/open.js';
import { openSqliteFile } from '../../../src/store/sqlite/open.js';
import { queryPostgres } from '../servers/postgres.js';

const POSTGRES_TEMPLATE = 'migrated';

let sqliteTemplate;

const migrateAndClose = (database) => migrate(database).finally(() => database.close());

/** Returns the words with which `create database` copies it. */
export async function createPostgresTemplate(serverUrl) {
  await queryPostgres(serverUrl, `create database ${POSTGRES_TEMPLATE}`);
  await migrateAndClose(await openPostgres(serverUrl.replace(/\w+$/, POSTGRES_TEMPLATE)));
  // From release 15, a copy goes through the log page by page unless it is told not to.
  const [{ server_version_num }] = await queryPostgres(serverUrl, 'show server_version_num');
  return `template ${POSTGRES_TEMPLATE} ${Number(server_version_num) >= 150_000 ? 'strategy file_copy' : ''}`;
}

async function createSqliteTemplate() {
  const folder = mkdtempSync(join(tmpdir(), 'foyer-test-'));
  try {
    await migrateAndClose(openSqliteFile(join(folder, 'foyer.db')));
    return readFileSync(join(folder, 'foyer.db'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function writeMigratedSqlite(path) {
  sqliteTemplate ??= createSqliteTemplate();
  writeFileSync(path, await sqliteTemplate, { mode: 0o600, flag: 'wx' });
}
