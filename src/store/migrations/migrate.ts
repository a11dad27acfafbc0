import { SetupError } from '../../platform/setup-error.js';
import { atomically, type Database } from '../database.js';
import { enterInstallationSchema, explainMissingRights, liftServersTimeLimits } from '../postgres/schema.js';
import type { Sql } from '../tables.js';
import { createFirstSchema } from './001-first-schema.js';
import { upgradeToSecondFormat } from './002-second-format.js';

/** The migration at index N takes a database from format N to format N + 1. A released one never changes. */
const migrations: ((sql: Sql) => Promise<void>)[] = [createFirstSchema, upgradeToSecondFormat];

export function refuseNewerFormat(format: number): void {
  if (format <= migrations.length) return;
  throw new SetupError(
    `The database is from a newer release of Foyer (format ${format}; this one reads up to ${migrations.length}) ` +
      'and was left untouched. Upgrade Foyer, or restore a backup made by this release.',
  );
}

/** Brings the database to the current format, wholly or not at all. If it is there already, no table is touched. */
export function migrate({ sql: connection, lock }: Pick<Database, 'sql' | 'lock'>): Promise<void> {
  return atomically(connection, async (sql) => {
    await liftServersTimeLimits(sql);
    // Nodes that start together take turns, and the later ones find the work done.
    await lock(sql, 'installation');
    if (!(await enterInstallationSchema(sql))) await createInstallationTable(sql).catch(explainMissingRights);
    const installation = await sql.selectFrom('installation').select('format').executeTakeFirst();
    if (!installation) await sql.insertInto('installation').values({ id: 1, format: 0, id_prefix: 'amzn1' }).execute();

    const format = installation?.format ?? 0;
    refuseNewerFormat(format);
    for (const [index, migration] of migrations.slice(format).entries()) {
      await migration(sql).catch(explainMissingRights);
      await sql
        .updateTable('installation')
        .set({ format: format + index + 1 })
        .execute();
    }
  });
}

function createInstallationTable(sql: Sql): Promise<void> {
  return sql.schema
    .createTable('installation')
    .ifNotExists()
    .addColumn('id', 'integer', (column) => column.primaryKey())
    .addColumn('format', 'integer', (column) => column.notNull())
    .addColumn('id_prefix', 'text', (column) => column.notNull())
    .execute();
}
