import type { Insertable, Selectable, UpdateQueryBuilder, UpdateResult } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { ARGUMENT, type Query } from '../prepared.js';
import { type Switch, type Tables, toSwitch } from '../tables.js';

/** What a user has told us, and may choose to share. */
export interface Profile {
  email: string;
  name: string;
  postalCode: string | null;
}

export interface UserDetails extends Profile {
  /** The address in the form under which it is unique and looked up. */
  emailKey: string;
  emailVerified: boolean;
  passwordHash: string;
}

export interface NewUser extends UserDetails {
  /** The operator's own id for an imported user. */
  externalId?: string | null;
  disabled?: boolean;
}

export interface User extends UserDetails {
  id: string;
  /** What the operator's APIs know them by: their imported id, or else ours. */
  accountId: string;
  disabled: boolean;
  /** Whether the operator lets them use the App Console without being in a company. */
  consoleAllowed: boolean;
  /** Raised by all that ends the account's access. */
  accessGeneration: number;
  createdAt: number;
}

const PAGE_SIZE = 1000;

type UserRow = Selectable<Tables['users']>;

export function toUser(row: UserRow): User {
  return {
    id: row.id,
    accountId: row.external_id ?? row.id,
    email: row.email,
    emailKey: row.email_key,
    name: row.name,
    postalCode: row.postal_code,
    passwordHash: row.password_hash,
    emailVerified: row.email_verified === 1,
    consoleAllowed: row.console_allowed === 1,
    accessGeneration: row.access_generation,
    createdAt: row.created_at,
    disabled: row.disabled_at !== null,
  };
}

function rowOf(id: string, user: NewUser, now: number): Insertable<Tables['users']> {
  return {
    id,
    email: user.email,
    email_key: user.emailKey,
    external_id: user.externalId ?? null,
    name: user.name,
    postal_code: user.postalCode,
    password_hash: user.passwordHash,
    email_verified: toSwitch(user.emailVerified),
    disabled_at: user.disabled ? now : null,
    created_at: now,
  };
}

function switchOrSame(value: boolean | undefined): Switch | undefined {
  return value === undefined ? undefined : toSwitch(value);
}

const byId: Query<UserRow> = (sql) => sql.selectFrom('users').selectAll().where('id', '=', ARGUMENT);
const byEmail: Query<UserRow> = (sql) => sql.selectFrom('users').selectAll().where('email_key', '=', ARGUMENT);

// An update that changes nothing is the one way to lock a row that both databases have.
const lockAtGeneration: Query<{ id: string }> = (sql) =>
  sql
    .updateTable('users')
    .set((row) => ({ access_generation: row.ref('access_generation') }))
    .where('id', '=', ARGUMENT)
    .where('access_generation', '=', ARGUMENT)
    .where('disabled_at', 'is', null)
    .returning('id');

export class UserStore extends AggregateStore {
  find(id: string): Promise<User | undefined> {
    return this.#findBy(byId, id);
  }

  findByEmail(emailKey: string): Promise<User | undefined> {
    return this.#findBy(byEmail, emailKey);
  }

  /** Returns undefined when the address is taken. */
  async add(id: string, user: UserDetails, now: number): Promise<User | undefined> {
    const row = await this.sql
      .insertInto('users')
      .values(rowOf(id, user, now))
      .onConflict((conflict) => conflict.column('email_key').doNothing())
      .returningAll()
      .executeTakeFirst();
    return row && toUser(row);
  }

  async update(id: string, changes: Partial<UserDetails & Pick<User, 'consoleAllowed'>>): Promise<void> {
    await this.sql
      .updateTable('users')
      .set({
        email: changes.email,
        email_key: changes.emailKey,
        name: changes.name,
        postal_code: changes.postalCode,
        password_hash: changes.passwordHash,
        email_verified: switchOrSame(changes.emailVerified),
        console_allowed: switchOrSame(changes.consoleAllowed),
      })
      .where('id', '=', id)
      .execute();
  }

  /** Passes over any whose address or account id is taken. Returns how many were added. */
  async addAll(users: [id: string, user: NewUser][], now: number): Promise<number> {
    if (users.length === 0) return 0;
    const insert = this.sql.insertInto('users').values(users.map(([id, user]) => rowOf(id, user, now)));
    return Number(
      (await insert.onConflict((conflict) => conflict.doNothing()).executeTakeFirst()).numInsertedOrUpdatedRows,
    );
  }

  /** The users who have one of these addresses or account ids. */
  async findIdentities(emailKeys: string[], accountIds: string[]): Promise<Pick<User, 'emailKey' | 'accountId'>[]> {
    const found = [];
    for (const [column, values] of [
      ['email_key', emailKeys],
      ['external_id', accountIds],
      ['id', accountIds],
    ] as const) {
      if (values.length > 0)
        found.push(
          ...(await this.sql
            .selectFrom('users')
            .select(['id', 'external_id', 'email_key'])
            .where(column, 'in', values)
            .execute()),
        );
    }
    return found.map((row) => ({ emailKey: row.email_key, accountId: row.external_id ?? row.id }));
  }

  /** Every user, or those whose address holds `search`, in order of address. */
  async *pages(search: string = ''): AsyncGenerator<User[]> {
    for (let after: string | undefined = ''; after !== undefined; ) {
      const rows: UserRow[] = await this.sql
        .selectFrom('users')
        .selectAll()
        .where('email_key', '>', after)
        .orderBy('email_key')
        .limit(PAGE_SIZE)
        .execute();
      yield rows.filter((row) => row.email_key.includes(search)).map(toUser);
      after = rows.at(-1)?.email_key;
    }
  }

  /** Inside a transaction. False when the user is gone, disabled, or at a later generation. */
  async lockAtGeneration({ id, accessGeneration }: User): Promise<boolean> {
    return (await this.read(lockAtGeneration, id, accessGeneration)) !== undefined;
  }

  /** Returns the new one. */
  async raiseGeneration(id: string): Promise<number> {
    const raising = this.#raisingGenerations().where('id', '=', id).returning('access_generation');
    return (await raising.executeTakeFirst())?.access_generation ?? 0;
  }

  async raiseEveryGeneration(): Promise<void> {
    await this.#raisingGenerations().execute();
  }

  async setDisabledAt(id: string, time: number | null): Promise<void> {
    await this.sql.updateTable('users').set({ disabled_at: time }).where('id', '=', id).execute();
  }

  /** Does nothing if the password has been changed meanwhile. */
  async upgradeHash(id: string, from: string, to: string): Promise<void> {
    await this.sql
      .updateTable('users')
      .set({ password_hash: to })
      .where('id', '=', id)
      .where('password_hash', '=', from)
      .execute();
  }

  /** Their sessions, links, authorizations and memberships go with them. */
  async remove(id: string): Promise<void> {
    await this.sql.deleteFrom('users').where('id', '=', id).execute();
  }

  #raisingGenerations(): UpdateQueryBuilder<Tables, 'users', 'users', UpdateResult> {
    return this.sql.updateTable('users').set((row) => ({ access_generation: row('access_generation', '+', 1) }));
  }

  async #findBy(query: Query<UserRow>, value: string): Promise<User | undefined> {
    const row = await this.read(query, value);
    return row && toUser(row);
  }
}
