import { Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { SECOND } from '../../platform/clock.js';
import { errorCodeOf, reasonOf, SetupError } from '../../platform/setup-error.js';
import type { Lock, OpenDatabase } from '../database.js';
import type { Tables } from '../tables.js';
import { preparedReads } from './reads.js';

const POOL_SIZE = 10;

const advisoryLock: Lock = async (connection, name) => {
  await sql`select pg_advisory_xact_lock(hashtextextended(${name}, 0))`.execute(connection);
};

export async function openPostgres(url: string): Promise<OpenDatabase> {
  const types = new pg.TypeOverrides();
  // Times and counts are far below 2^53.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString: url,
    types,
    max: POOL_SIZE,
    keepAlive: true,
    connectionTimeoutMillis: 5 * SECOND,
    query_timeout: 30 * SECOND,
  });
  // A lost connection fails the query that is using it. Unheard, it would also end the process.
  pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
  try {
    await pool.query('select 1');
  } catch (error) {
    await pool.end();
    const { host, pathname } = new URL(url);
    throw new SetupError(
      `Cannot reach PostgreSQL at ${host}${pathname}: ${reasonOf(error) || errorCodeOf(error)}. Check --database-url, and that the database exists.`,
    );
  }

  const connection = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
  return { sql: connection, lock: advisoryLock, read: preparedReads(pool, connection), close: () => pool.end() };
}
