// The few expressions that SQLite and PostgreSQL spell differently. An index and its query must use the same one.

import { type RawBuilder, sql as raw, SqliteAdapter } from 'kysely';
import type { Sql } from './tables.js';

export function isSqlite(sql: Sql): boolean {
  return sql.getExecutor().adapter instanceof SqliteAdapter;
}

/** In this order all that starts with one text stands together, which a language's order does not promise. */
export function byBytes(sql: Sql, expression: string): string {
  return isSqlite(sql) ? expression : `${expression} collate "C"`;
}

/** Of a user's address, with its @. */
export function domainOf(sql: Sql): string {
  const key = 'coalesce(email_key, shared_email_key)';
  return `substr(${key}, ${isSqlite(sql) ? 'instr' : 'strpos'}(${key}, '@'))`;
}

/** Ends a select of rows to change, and passes over those that a transaction holds. Who never waits cannot deadlock. */
export function skippingHeldRows(sql: Sql): RawBuilder<unknown> {
  return raw.raw(isSqlite(sql) ? '' : 'for no key update skip locked');
}

/** Whether an expression has this text in it. */
export function holds(expression: string, text: string): RawBuilder<boolean> {
  return raw`${raw.raw(expression)} like ${`%${text.replace(/[!%_]/g, '!$&')}%`} escape '!'`;
}
