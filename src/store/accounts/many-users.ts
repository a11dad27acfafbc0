import { type RawBuilder, sql } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { atomically } from '../database.js';
import { isSqlite } from '../engines.js';
import { insertRow } from '../prepared.js';
import { type NewUser, rowOf, toUser, type User, type UserRow } from './users.js';

/** With the mark that is there while their password is the one that was imported. */
export type KnownUser = User & { importMark: string | null };

const PAGE_SIZE = 1000;

/** What imports, exports and lists do with a batch of users, or with all of them. */
export class ManyUserStore extends AggregateStore {
  /** Whether any user has a value in one of these. */
  async anyHas(...columns: ('username' | 'extra_profile' | 'claims')[]): Promise<boolean> {
    const having = this.sql
      .selectFrom('users')
      .select('id')
      .where((row) => row.or(columns.map((column) => row(column, 'is not', null))));
    return (await having.limit(1).executeTakeFirst()) !== undefined;
  }

  /** Passes over any whose address or account id is taken. Returns those that were added. */
  async addAll(users: [id: string, user: NewUser][], now: number): Promise<Pick<User, 'id' | 'accountId'>[]> {
    if (users.length === 0) return [];
    if (isSqlite(this.sql)) return this.#addOneByOne(users, now);
    const insert = this.sql.insertInto('users').values(users.map(([id, user]) => rowOf(id, user, now)));
    const rows = await insert
      .onConflict((conflict) => conflict.doNothing())
      .returning(['id', 'external_id'])
      .execute();
    return rows.map(({ id, external_id }) => ({ id, accountId: external_id ?? id }));
  }

  /** The users who own one of these addresses, or have one of these account ids or usernames. Some come twice. */
  async findKnown(wanted: Record<'emailKeys' | 'accountIds' | 'usernameKeys', string[]>): Promise<KnownUser[]> {
    const found: UserRow[] = [];
    for (const [column, values] of [
      ['email_key', wanted.emailKeys],
      ['external_id', wanted.accountIds],
      // Only what could be an id of ours, which spares most imports one index.
      ['id', wanted.accountIds.filter((id) => /^[0-9a-f]{32}$/.test(id))],
      ['username_key', wanted.usernameKeys],
    ] as const) {
      if (values.length > 0)
        found.push(...(await this.sql.selectFrom('users').selectAll().where(column, 'in', values).execute()));
    }
    return found.map((row) => Object.assign(toUser(row), { importMark: row.import_mark }));
  }

  /** Every user, or those whose address holds `search`: those who own theirs in its order, and then the rest. */
  async *pages(search: string = ''): AsyncGenerator<User[]> {
    const all = this.sql.selectFrom('users').selectAll().limit(PAGE_SIZE);
    for (const [key, query] of [
      ['email_key', all],
      ['id', all.where('email_key', 'is', null)],
    ] as const) {
      for (let after: string | null | undefined = ''; typeof after === 'string'; ) {
        const rows: UserRow[] = await query.where(key, '>', after).orderBy(key).execute();
        yield rows.map(toUser).filter(({ emailKey }) => (emailKey ?? '').includes(search));
        after = rows.at(-1)?.[key];
      }
    }
  }

  /** In order of id, from `afterId` on. `search` is part of an address, a name or a username, or a whole account id. */
  async list(search: string, afterId: string, limit: number): Promise<User[]> {
    const pattern = (text: string): string => `%${text.replace(/[!%_]/g, '!$&')}%`;
    const holds = (column: string, text: string): RawBuilder<boolean> =>
      sql`${sql.raw(column)} like ${pattern(text)} escape '!'`;
    let query = this.sql.selectFrom('users').selectAll().where('id', '>', afterId).orderBy('id').limit(limit);
    if (search) {
      const lower = search.toLowerCase();
      // A database's lower() may know only ASCII, so a name is also compared in the ways that names are written.
      const capitalized = lower.replace(/(?<!\p{L})\p{L}/gu, (letter) => letter.toUpperCase());
      const inText = [
        holds('lower(email)', lower),
        holds('coalesce(email_key, shared_email_key)', lower),
        holds('username_key', lower),
        holds('lower(name)', lower),
        ...[search, capitalized, search.toUpperCase()].map((name) => holds('name', name)),
      ];
      query = query.where((row) => row.or([...inText, row('external_id', '=', search), row('id', '=', search)]));
    }
    return (await query.execute()).map(toUser);
  }

  /** In order. */
  async idsAfter(after: string, limit: number): Promise<string[]> {
    const rows = await this.sql
      .selectFrom('users')
      .select('id')
      .where('id', '>', after)
      .orderBy('id')
      .limit(limit)
      .execute();
    return rows.map(({ id }) => id);
  }

  /** For a statement of many rows, SQLite first copies each page that it changes into a journal of the statement's own. */
  async #addOneByOne(users: [id: string, user: NewUser][], now: number): Promise<Pick<User, 'id' | 'accountId'>[]> {
    const added: Pick<User, 'id' | 'accountId'>[] = [];
    await atomically(this.sql, async (connection) => {
      for (const [id, user] of users)
        if (await insertRow(connection, 'users', rowOf(id, user, now), 'unlessTaken'))
          added.push({ id, accountId: user.externalId ?? id });
    });
    return added;
  }
}
