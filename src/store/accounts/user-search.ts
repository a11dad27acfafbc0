import { type RawBuilder, type SqlBool, sql } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { byBytes, domainOf, holds } from '../engines.js';
import { toUser, type User } from './users.js';

/** How many entries of an index a search reads, where other words narrow it down. */
const MAX_NARROWED = 3000;
const LAST_CHARACTER = '\u{10FFFF}';

export type SearchKey = 'email_key' | 'shared_email_key' | 'username_key' | 'name_key' | 'surname_key' | 'domain';

/** One word that was typed. Names are stored in the `plain` form, and addresses and usernames as typed. */
export interface Term {
  typed: string;
  plain: string;
}

export interface Position {
  createdAt: number;
  id: string;
}

function holdsAll(terms: Term[]): RawBuilder<SqlBool> {
  const each = terms.map(({ typed, plain }) => {
    const inAddress = ['coalesce(email_key, shared_email_key)', 'username_key'].map((column) => holds(column, typed));
    return sql`(${sql.join([...inAddress, ...(plain ? [holds('name_key', plain)] : [])], sql` or `)})`;
  });
  return sql`${sql.join([sql`1 = 1`, ...each], sql` and `)}`;
}

/** Every query here reads a bounded part of the table, however many users there are. */
export class UserSearchStore extends AggregateStore {
  async newest(before: Position | undefined, limit: number): Promise<User[]> {
    const all = this.sql
      .selectFrom('users')
      .selectAll()
      .orderBy('created_at', 'desc')
      .orderBy('id', 'desc')
      .limit(limit);
    const page = before ? all.where(sql<boolean>`(created_at, id) < (${before.createdAt}, ${before.id})`) : all;
    return (await page.execute()).map(toUser);
  }

  /** Those whose `key` starts with `start`, and who have every one of `terms` somewhere. */
  async startingWith(key: SearchKey, start: string, terms: Term[], limit: number): Promise<User[]> {
    const value = sql.raw(byBytes(this.sql, key === 'domain' ? domainOf(this.sql) : key));
    const range = this.sql
      .selectFrom('users')
      .selectAll()
      .where(sql<boolean>`${value} >= ${start} and ${value} < ${start + LAST_CHARACTER}`)
      .orderBy(value)
      .limit(terms.length > 0 ? MAX_NARROWED : limit);
    return (await this.sql.selectFrom(range.as('users')).selectAll().where(holdsAll(terms)).limit(limit).execute()).map(
      toUser,
    );
  }

  async hasMoreThan(count: number): Promise<boolean> {
    const beyond = this.sql.selectFrom('users').select('id').orderBy('id').offset(count).limit(1);
    return (await beyond.executeTakeFirst()) !== undefined;
  }

  /** Reads every user, so it is for when there are few. */
  async holding(terms: Term[], limit: number): Promise<User[]> {
    const found = this.sql.selectFrom('users').selectAll().where(holdsAll(terms));
    return (await found.limit(limit).execute()).map(toUser);
  }

  /** How many accounts are from each span of time, counted as far as `most`. */
  async countsWithin(spans: [from: number, until: number][], most: number): Promise<number[]> {
    const counts = spans.map(
      ([from, until], index) => sql`(select count(*) from (
        select 1 from users where created_at >= ${from} and created_at < ${until} order by created_at limit ${most}
      ) as made) as ${sql.raw(`span${index}`)}`,
    );
    const { rows } = await sql<Record<string, number>>`select ${sql.join(counts)}`.execute(this.sql);
    return Object.values(rows[0] ?? {}).map(Number);
  }
}
