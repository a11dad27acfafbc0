import { createHash } from 'node:crypto';
import { sql } from 'kysely';
import { SetupError } from '../../platform/setup-error.js';
import { atomically, type Database } from '../database.js';
import { migrate } from '../migrations/migrate.js';
import { lockSqliteFile } from '../sqlite/files.js';
import { setMark } from '../sqlite/marks.js';
import type { Sql } from '../tables.js';

const BATCH_SIZE = 1000;

type Row = Record<string, unknown>;

/** The number of rows, and a sum of their hashes, which does not depend on their order. */
class Checksum {
  count: number = 0;
  sum: bigint = 0n;

  add(row: Row): void {
    const cells = Object.keys(row)
      .sort()
      .map((column) => row[column]);
    this.sum += createHash('sha256').update(JSON.stringify(cells)).digest().readBigUInt64BE();
    this.count++;
  }
}

/**
 * Copies every table in one transaction, and reads each back before that commits. Returns the rows of each. The source
 * is marked, since a command that went on using it would seem to work and change nothing.
 */
export async function copyToPostgres(
  sqlitePath: string,
  target: Database,
  now: number,
): Promise<Record<string, number>> {
  const source = lockSqliteFile(sqlitePath);
  try {
    const tables = source.prepare<[], string>("select name from sqlite_master where type = 'table'").pluck().all();
    return await atomically(target.sql, async (connection) => {
      await migrate({ ...target, sql: connection });
      if (await connection.selectFrom('keys').select('id').executeTakeFirst()) {
        throw new SetupError('That PostgreSQL database already holds a Foyer installation. Copy into an empty one.');
      }
      await connection.deleteFrom('installation').execute();
      const counts: Record<string, number> = {};
      for (const table of inOrderOfReference(tables, (name) =>
        (source.pragma(`foreign_key_list(${name})`) as { table: string }[]).map((key) => key.table),
      )) {
        const written = await writeRows(connection, table, source.prepare<[], Row>(`select * from ${table}`).iterate());
        const read = await readBack(connection, table);
        if (read.count !== written.count || read.sum !== written.sum) {
          throw new SetupError(
            `The table ${table} did not read back as it was written, so nothing was copied. Is the database's encoding UTF8?`,
          );
        }
        counts[table] = read.count;
      }
      // That backup was of the SQLite file.
      await connection.updateTable('installation').set({ backed_up_at: null }).execute();
      // Before the commit, so that a crash cannot leave both in use.
      setMark(source, 'copied_away_at', now);
      return counts;
    });
  } catch (error) {
    setMark(source, 'copied_away_at', null);
    throw error;
  } finally {
    source.close();
  }
}

function inOrderOfReference(tables: string[], parentsOf: (table: string) => string[]): Set<string> {
  const withParents = (table: string): string[] => [...parentsOf(table).flatMap(withParents), table];
  return new Set(tables.flatMap(withParents));
}

async function writeRows(connection: Sql, table: string, rows: Iterable<Row>): Promise<Checksum> {
  const checksum = new Checksum();
  const batch: Row[] = [];
  const flush = async (): Promise<unknown> =>
    sql`insert into ${sql.table(table)} select * from json_populate_recordset(null::${sql.table(table)}, ${JSON.stringify(batch.splice(0))})`.execute(
      connection,
    );
  for (const row of rows) {
    checksum.add(row);
    if (batch.push(row) === BATCH_SIZE) await flush();
  }
  await flush();
  return checksum;
}

async function readBack(connection: Sql, table: string): Promise<Checksum> {
  const checksum = new Checksum();
  await sql`declare copied cursor for select * from ${sql.table(table)}`.execute(connection);
  for (let more = true; more; ) {
    const { rows } = await sql<Row>`fetch ${sql.lit(BATCH_SIZE)} from copied`.execute(connection);
    for (const row of rows) checksum.add(row);
    more = rows.length > 0;
  }
  await sql`close copied`.execute(connection);
  return checksum;
}
