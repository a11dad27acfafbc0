import { createHash } from 'node:crypto';
import type pg from 'pg';
import { errorCodeOf } from '../../platform/setup-error.js';
import type { Database } from '../database.js';
import { compiledOnce, type Query } from '../prepared.js';
import type { Sql } from '../tables.js';
import type { Connections } from './connections.js';

/** The session lacks a statement that this connection prepared, or has one that it did not. */
const OTHER_SESSION = /^(26000|42P05)$/;
/** "Cached plan must not change result type": a table's columns have changed since the statement was prepared. */
const STALE_PLAN = '0A000';

interface WaitingRead {
  query: Query<unknown>;
  values: unknown[];
  resolve(row: never): void;
  reject(error: unknown): void;
}

interface Statement {
  name: string;
  text: string;
}

/** Runs queries as prepared statements. Two that are begun together go as one, and share its round trip. */
export function preparedReads(connections: Connections, connection: Sql): Database['read'] {
  const statements = new Map<Query<unknown>, Statement>();
  const waiting: WaitingRead[] = [];

  function statementOf(query: Query<unknown>): Statement {
    const known = statements.get(query);
    if (known) return known;
    const text = compiledOnce(connection, query).sql;
    // Named for its text, so that a session shared with another process can never run the wrong one.
    const statement = { name: createHash('sha256').update(text).digest('base64url').slice(0, 20), text };
    statements.set(query, statement);
    return statement;
  }

  async function run(statement: pg.QueryConfig | pg.QueryArrayConfig): Promise<unknown[]> {
    const lease = await connections.connect();
    const unnamed = async (): Promise<unknown[]> => (await lease.query({ ...statement, name: undefined })).rows;
    let isStale = false;
    try {
      if (lease.route.isPooled) return await unnamed();
      return (await lease.query(statement)).rows;
    } catch (error) {
      const code = errorCodeOf(error);
      // The driver never prepares a name twice on one connection, so that connection has to go.
      if (code === STALE_PLAN) isStale = true;
      // A pooler has been put in between since the first connection.
      else if (OTHER_SESSION.test(code)) lease.route.isPooled = true;
      else throw error;
      return await unnamed();
    } finally {
      lease.release(isStale);
    }
  }

  async function rowsOf(first: WaitingRead, second: WaitingRead | undefined): Promise<unknown[]> {
    const one = statementOf(first.query);
    if (!second) return run({ name: one.name, text: one.text, values: first.values });

    const other = statementOf(second.query);
    const renumbered = other.text.replace(/\$(\d+)/g, (_whole, number) => `$${Number(number) + first.values.length}`);
    const [row] = await run({
      name: `${one.name} ${other.name}`,
      text: `select (select row_to_json(a) from (${one.text}) a), (select row_to_json(b) from (${renumbered}) b)`,
      values: [...first.values, ...second.values],
      rowMode: 'array',
    });
    return (row as unknown[] | undefined) ?? [];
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
