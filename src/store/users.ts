import type { Selectable } from 'kysely';
import type { Database, Sql } from './database.js';
import { type Switch, type Tables, toSwitch } from './tables.js';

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

export interface User extends UserDetails {
  id: string;
  disabled: boolean;
  /** Whether the operator lets them use the App Console without being in a company. */
  consoleAllowed: boolean;
  createdAt: number;
}

type UserRow = Selectable<Tables['users']>;

export function toUser(row: UserRow): User {
  return {
    id: row.id,
    email: row.email,
    emailKey: row.email_key,
    name: row.name,
    postalCode: row.postal_code,
    passwordHash: row.password_hash,
    emailVerified: row.email_verified === 1,
    consoleAllowed: row.console_allowed === 1,
    createdAt: row.created_at,
    disabled: row.disabled_at !== null,
  };
}

function switchOrSame(value: boolean | undefined): Switch | undefined {
  return value === undefined ? undefined : toSwitch(value);
}

export class UserStore {
  readonly #sql: Sql;

  constructor(database: Database) {
    this.#sql = database.sql;
  }

  find(id: string): Promise<User | undefined> {
    return this.#findBy('id', id);
  }

  findByEmail(emailKey: string): Promise<User | undefined> {
    return this.#findBy('email_key', emailKey);
  }

  /** Returns undefined when the address is taken. */
  async add(id: string, user: UserDetails, now: number): Promise<User | undefined> {
    const row = await this.#sql
      .insertInto('users')
      .values({
        id,
        email: user.email,
        email_key: user.emailKey,
        name: user.name,
        postal_code: user.postalCode,
        password_hash: user.passwordHash,
        email_verified: toSwitch(user.emailVerified),
        created_at: now,
      })
      .onConflict((conflict) => conflict.column('email_key').doNothing())
      .returningAll()
      .executeTakeFirst();
    return row && toUser(row);
  }

  async update(id: string, changes: Partial<UserDetails & Pick<User, 'consoleAllowed'>>): Promise<void> {
    await this.#sql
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

  /** Their sessions, links, authorizations and memberships go with them. */
  async remove(id: string): Promise<void> {
    await this.#sql.deleteFrom('users').where('id', '=', id).execute();
  }

  async #findBy(column: 'id' | 'email_key', value: string): Promise<User | undefined> {
    const row = await this.#sql.selectFrom('users').selectAll().where(column, '=', value).executeTakeFirst();
    return row && toUser(row);
  }
}
