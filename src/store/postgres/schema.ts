// What a migration must know of PostgreSQL's schemas and rights.
import { PostgresAdapter, sql } from 'kysely';
import { errorCodeOf, reasonOf, SetupError } from '../../platform/setup-error.js';
import type { Sql } from '../tables.js';

export const INSUFFICIENT_PRIVILEGE = '42501';
const NO_SCHEMA_TO_CREATE_IN = '3F000';

/**
 * Whether this is PostgreSQL with an installation on the search path. If so, the rest of the transaction keeps to its
 * schema, so that new tables do not land in one that comes earlier on the path.
 */
export async function enterInstallationSchema(transaction: Sql): Promise<boolean> {
  if (!(transaction.getExecutor().adapter instanceof PostgresAdapter)) return false;
  const { rows } = await sql`
    select set_config('search_path', quote_ident(schemaname), true) from (
      select schemaname from pg_tables where tablename = 'installation' and schemaname = any(current_schemas(false))
      order by array_position(current_schemas(false), schemaname) limit 1
    ) visible`.execute(transaction);
  return rows.length > 0;
}

/** For this transaction. A role's limits are meant for requests, and would stop every attempt at a large upgrade. */
export async function liftServersTimeLimits(transaction: Sql): Promise<void> {
  if (transaction.getExecutor().adapter instanceof PostgresAdapter)
    await sql`select set_config('statement_timeout', '0', true), set_config('lock_timeout', '0', true)`.execute(
      transaction,
    );
}

export function explainMissingRights(error: unknown): never {
  if (![INSUFFICIENT_PRIVILEGE, NO_SCHEMA_TO_CREATE_IN].includes(errorCodeOf(error))) throw error;
  throw new SetupError(
    `This release of Foyer has tables to make or change, and PostgreSQL refused: ${reasonOf(error)}. ` +
      'Start it once as a user that owns the tables and may create more in a schema on the search path.',
  );
}
