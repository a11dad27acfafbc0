import type pg from 'pg';
import type { Database } from '../database.js';
import { compiledOnce, type Query } from '../prepared.js';
import type { Sql } from '../tables.js';

interface WaitingRead {
  query: Query<unknown>;
  values: unknown[];
  resolve(row: never): void;
  reject(error: unknown): void;
}

/** Runs queries as prepared statements. Two that are begun together go as one, and share its round trip. */
export function preparedReads(pool: pg.Pool, connection: Sql): Database['read'] {
  const ids = new Map<Query<unknown>, number>();
  const waiting: WaitingRead[] = [];

  function statementOf(query: Query<unknown>): { id: number; text: string } {
    const id = ids.get(query) ?? ids.size;
    ids.set(query, id);
    return { id, text: compiledOnce(connection, query).sql };
  }

  async function rowsOf(first: WaitingRead, second: WaitingRead | undefined): Promise<unknown[]> {
    const one = statementOf(first.query);
    if (!second) return (await pool.query({ name: `read ${one.id}`, text: one.text, values: first.values })).rows;

    const other = statementOf(second.query);
    const renumbered = other.text.replace(/\$(\d+)/g, (_whole, number) => `$${Number(number) + first.values.length}`);
    const { rows } = await pool.query({
      name: `read ${one.id} and ${other.id}`,
      text: `select (select row_to_json(a) from (${one.text}) a), (select row_to_json(b) from (${renumbered}) b)`,
      values: [...first.values, ...second.values],
      rowMode: 'array',
    });
    return rows[0] ?? [];
  }

  function send(): void {
    for (let first = waiting.shift(); first; first = waiting.shift()) {
      const second = waiting.shift();
      const rows = rowsOf(first, second);
      for (const [index, read] of [first, second].entries())
        if (read) rows.then((found) => read.resolve((found[index] ?? undefined) as never), read.reject);
    }
  }

  return (query, ...values) =>
    new Promise((resolve, reject) => {
      if (waiting.push({ query, values, resolve, reject }) === 1) queueMicrotask(send);
    });
}
