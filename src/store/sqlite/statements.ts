import type { QueryResult } from 'kysely';
import type { SqliteConnection, SqliteStatement } from './driver.js';

const MAX_KEPT = 200;
/** A statement for hundreds of rows takes much memory, and seldom comes again. */
const MAX_KEPT_LENGTH = 2000;

export interface Statement {
  writes: boolean;
  execute(values: readonly unknown[]): QueryResult<unknown>;
  first(values: readonly unknown[]): unknown;
}

/** Prepares each statement once. */
export function keptStatements(sqlite: SqliteConnection): (sql: string) => Statement {
  const kept = new Map<string, Statement>();
  return (sql) => {
    const known = kept.get(sql);
    if (known) return known;
    // A query's text varies with the length of its lists, so there is no end of them.
    if (kept.size === MAX_KEPT) kept.clear();
    const statement = statementOf(sqlite.prepare(sql));
    if (sql.length <= MAX_KEPT_LENGTH) kept.set(sql, statement);
    return statement;
  };
}

function statementOf(prepared: SqliteStatement): Statement {
  // The driver's own row objects are slow to make, and to read.
  if (prepared.reader) prepared.raw();
  let columns: string[] = [];
  function rowOf(cells: unknown[]): object {
    // Also after another process has added a column.
    if (cells.length !== columns.length) columns = prepared.columns().map(({ name }) => name);
    const row: Record<string, unknown> = {};
    for (let index = 0; index < cells.length; index++) row[columns[index] as string] = cells[index];
    return row;
  }

  return {
    writes: !prepared.readonly,
    execute: (values) =>
      prepared.reader
        ? { rows: prepared.all(values).map(rowOf) }
        : { rows: [], numAffectedRows: BigInt(prepared.run(values).changes) },
    first(values) {
      const cells = prepared.get(values);
      return cells && rowOf(cells);
    },
  };
}
