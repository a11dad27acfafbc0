import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { startPostgres } from '../../scripts/postgres-server.js';
import { connectSqlite } from '../../src/store/sqlite/driver.js';

export type Engine = 'sqlite' | 'postgres';
type Row = Record<string, unknown>;

export interface Database {
  url: string;
  /** On a connection of its own, beside the nodes'. */
  query(statement: string): Promise<Row[]>;
  tables(): Promise<string[]>;
  /** Resolves when no write that was sent before the call can still commit. */
  outlastWrites(): Promise<void>;
  remove(): Promise<void>;
}

export async function startDatabase(engine: Engine, folder: string): Promise<Database> {
  if (engine === 'sqlite') return sqliteAt(join(folder, 'foyer.db'));
  const server = await startPostgres({ fsync: 'on' });
  return postgresAt(() => server.url, server.remove);
}

export async function countOf(database: Database, rows: string): Promise<number> {
  return Number((await database.query(`select count(*) as count from ${rows}`))[0]?.count);
}

const namesOf = (rows: Row[]): string[] => rows.map(({ name }) => String(name)).sort();

export function sqliteAt(path: string): Database {
  const query = async (statement: string): Promise<Row[]> => {
    const connection = connectSqlite(path);
    try {
      const prepared = connection.prepare(statement);
      if (prepared.reader) return prepared.all() as Row[];
      prepared.run();
      return [];
    } finally {
      connection.close();
    }
  };
  return {
    url: `sqlite:${path}`,
    query,
    tables: () =>
      query(`select name from sqlite_schema where type = 'table' and name not like 'sqlite%'`).then(namesOf),
    // The writer is the node itself, and is dead by then.
    outlastWrites: () => sleep(200),
    remove: async () => undefined,
  };
}

export function postgresAt(urlNow: () => string, remove: () => Promise<void>): Database {
  const query = async (statement: string): Promise<Row[]> => {
    const client = new pg.Client(urlNow()).on('error', () => undefined);
    await client.connect();
    return (await client.query(statement).finally(() => client.end())).rows;
  };
  return {
    url: urlNow(),
    query,
    tables: () => query('select tablename as name from pg_tables where schemaname = current_schema()').then(namesOf),
    async outlastWrites() {
      await sleep(200);
      const older = `select 1 from pg_stat_activity where backend_type = 'client backend' and xact_start < to_timestamp(${Date.now() / 1000})`;
      while ((await query(older).catch(() => undefined))?.length !== 0) await sleep(300);
    },
    remove,
  };
}
