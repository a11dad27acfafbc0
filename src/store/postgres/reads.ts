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
const BAD_VALUE = /^22/;
const MAX_TOGETHER = 250;

interface WaitingRead {
  query: Query<unknown>;
  values: unknown[];
  resolve(row: never): void;
  reject(error: unknown): void;
}

type Group = [WaitingRead, ...WaitingRead[]];

interface Statement {
  name: string;
  text: string;
}

/** The first row for each set of values, in their order, as one JSON list. */
function forEachOf(text: string, types: string[], firstParameter: number): string {
  // The subquery hides each list's length. A short one would look cheaper to plan anew than the kept plan, at every call.
  const lists = types.map((type, index) => `(select $${firstParameter + index}::${type}[])`);
  const names = types.map((_type, index) => `value_${index + 1}`);
  return `(select json_agg(found order by given.place) from unnest(${lists}) with ordinality as given(${names}, place)
    left join lateral (select * from (${text.replace(/\$(\d+)/g, 'given.value_$1')}) whole limit 1) found on true)`;
}

/**
 * Runs queries as prepared statements. Those of one turn of the event loop go together, as one statement that is sent
 * after the last of them was asked for, so none sees less than it would alone.
 */
export function preparedReads(connections: Connections, connection: Sql): Database['read'] {
  const statements = new Map<unknown, Statement>();
  const waiting: WaitingRead[] = [];

  function named(key: unknown, textOf: () => string): Statement {
    const known = statements.get(key);
    if (known) return known;
    const text = textOf();
    // Named for its text, so that a session shared with another process can never run the wrong one.
    const statement = { name: createHash('sha256').update(text).digest('base64url').slice(0, 20), text };
    statements.set(key, statement);
    return statement;
  }

  const statementOf = (query: Query<unknown>): Statement => named(query, () => compiledOnce(connection, query).sql);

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

  async function sendAlone({ query, values, resolve, reject }: WaitingRead): Promise<void> {
    await run({ ...statementOf(query), values }).then(([row]) => resolve(row as never), reject);
  }

  /** Each group is of one query. */
  async function sendTogether(groups: Group[]): Promise<void> {
    const parts = groups.map(([{ query, values }]) => ({
      ...statementOf(query),
      types: values.map((value) => (typeof value === 'number' ? 'bigint' : 'text')),
    }));
    const statement = named(parts.map(({ name, types }) => name + types).join(), () => {
      const before = (index: number): number => parts.slice(0, index).flatMap(({ types }) => types).length;
      return `select ${parts.map(({ text, types }, index) => forEachOf(text, types, before(index) + 1))}`;
    });
    const values = groups.flatMap((group) =>
      group[0].values.map((_value, column) => group.map((read) => read.values[column])),
    );
    try {
      const [lists] = (await run({ ...statement, values, rowMode: 'array' })) as unknown[][][];
      for (const [index, group] of groups.entries())
        for (const [place, { resolve }] of group.entries()) resolve((lists?.[index]?.[place] ?? undefined) as never);
    } catch (error) {
      // One value that PostgreSQL refuses must not fail the others.
      for (const read of groups.flat()) BAD_VALUE.test(errorCodeOf(error)) ? sendAlone(read) : read.reject(error);
    }
  }

  function send(): void {
    const byQuery = new Map<Query<unknown>, Group>();
    for (const read of waiting.splice(0, MAX_TOGETHER)) {
      if (read.values.length === 0) sendAlone(read);
      else if (!byQuery.get(read.query)?.push(read)) byQuery.set(read.query, [read]);
    }
    // Two queries at a time, since each combination is a statement to prepare and keep.
    for (const groups = [...byQuery.values()]; groups.length > 0; ) {
      const pair = groups.splice(0, 2);
      const [only, ...others] = pair.flat();
      if (only && others.length === 0) sendAlone(only);
      else sendTogether(pair);
    }
    if (waiting.length > 0) send();
  }

  return (query, ...values) =>
    new Promise((resolve, reject) => {
      if (waiting.push({ query, values, resolve, reject }) === 1) setImmediate(send);
    });
}
