// Building a query costs more than running a simple one, so those on busy paths are built once.
import { type Compilable, type CompiledQuery, type Insertable, type QueryResult, type RawBuilder, sql } from 'kysely';
import type { Sql, Tables } from './tables.js';

/** It is known by its identity, so it must be a constant. */
export type Query<Row> = (sql: Sql) => Compilable<Row>;

/** Stands for the next value that a `Query` is run with. */
export const ARGUMENT: RawBuilder<never> = sql.val('' as never);

const byDatabase = new WeakMap<object, Map<unknown, CompiledQuery>>();

export function compiledOnce<Row>(connection: Sql, query: Query<Row>, key: unknown = query): CompiledQuery<Row> {
  // A database's transactions share its adapter.
  const { adapter } = connection.getExecutor();
  const compiled = byDatabase.get(adapter) ?? new Map<unknown, CompiledQuery>();
  if (!compiled.has(key)) byDatabase.set(adapter, compiled.set(key, query(connection).compile()));
  return compiled.get(key) as CompiledQuery<Row>;
}

/** For a write, or a read of several rows. */
export function runPrepared<Row>(
  connection: Sql,
  query: Query<Row>,
  ...parameters: unknown[]
): Promise<QueryResult<Row>> {
  return connection.executeQuery({ ...compiledOnce(connection, query), parameters });
}

/** False where the row was left out. */
export async function insertRow<Table extends keyof Tables>(
  connection: Sql,
  table: Table,
  row: Insertable<Tables[Table]>,
  when: 'always' | 'unlessTaken' = 'always',
): Promise<boolean> {
  const columns = Object.keys(row);
  const insert: Query<unknown> = (sql) => {
    const plain = sql
      .insertInto(table)
      .values(Object.fromEntries(columns.map((column) => [column, ARGUMENT])) as never);
    return when === 'always' ? plain : plain.onConflict((conflict) => conflict.doNothing());
  };
  const { numAffectedRows } = await connection.executeQuery({
    ...compiledOnce(connection, insert, `${table} ${when} ${columns}`),
    parameters: Object.values(row),
  });
  return numAffectedRows === 1n;
}
