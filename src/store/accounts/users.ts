import type { Insertable, Selectable, UpdateQueryBuilder, UpdateResult } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { ARGUMENT, type Query, runPrepared } from '../prepared.js';
import { type AdminRole, type Sql, switchOrSame, type Tables, toSwitch } from '../tables.js';
import { nameKeysOf } from './name-keys.js';

/** What a user has told us, and may choose to share. An account that signs in elsewhere may lack any of it. */
export interface Profile {
  email: string | null;
  name: string | null;
  postalCode: string | null;
}

/** What only the operator supplies, for OpenID Connect's `profile`. */
export interface ExtraProfile {
  givenName?: string;
  familyName?: string;
  picture?: string;
}

export interface Username {
  text: string;
  /** The form under which no two are equal. */
  key: string;
}

export type Claims = Record<string, unknown>;

export interface UserDetails extends Profile {
  /** The address in the form under which it is looked up. */
  emailKey: string | null;
  emailVerified: boolean;
  passwordHash: string | null;
}

export interface NewUser extends UserDetails {
  /** The operator's own id for the user. */
  externalId?: string | null;
  disabled?: boolean;
  importMark?: string;
  claims?: Claims;
  username?: Username;
  extraProfile?: ExtraProfile;
  language?: string | null;
  termsAcceptedAt?: number;
}

export interface UserChanges
  extends Partial<
    Omit<UserDetails, 'email' | 'emailKey'> &
      Pick<User, 'consoleAllowed' | 'adminRole' | 'claims' | 'extraProfile' | 'language'>
  > {
  address?: Pick<User, 'email' | 'emailKey' | 'ownsAddress'>;
  externalId?: string;
  /** A new `passwordHash` without one takes the mark away. */
  importMark?: string;
  username?: Username;
}

export interface User extends UserDetails {
  id: string;
  /** What the operator's APIs know them by: their imported id, or else ours. */
  accountId: string;
  /** Whether the address is how they sign in, and so is theirs alone. Other accounts may share one. */
  ownsAddress: boolean;
  /** The operator's, or else one that was made when an app first needed it. */
  username: string | null;
  extraProfile: ExtraProfile;
  claims: Claims;
  /** As a BCP 47 tag. */
  language: string | null;
  /** Set where the sign-up form named the operator's terms. */
  termsAcceptedAt: number | null;
  disabled: boolean;
  /** Whether the operator lets them use the App Console without being in a company. */
  consoleAllowed: boolean;
  /** What they may do on the operator's pages. */
  adminRole: AdminRole | null;
  /** Raised by all that ends the account's access. */
  accessGeneration: number;
  createdAt: number;
}

export type UserRow = Selectable<Tables['users']>;

type Identity = Pick<User, 'emailKey' | 'ownsAddress' | 'accountId'>;

function toIdentity(row: Pick<UserRow, 'id' | 'external_id' | 'email_key' | 'shared_email_key'>): Identity {
  return {
    accountId: row.external_id ?? row.id,
    emailKey: row.email_key ?? row.shared_email_key,
    ownsAddress: row.email_key !== null,
  };
}

export function toUser(row: UserRow): User {
  return {
    id: row.id,
    ...toIdentity(row),
    email: row.email,
    claims: row.claims === null ? {} : JSON.parse(row.claims),
    name: row.name,
    username: row.username,
    extraProfile: row.extra_profile === null ? {} : JSON.parse(row.extra_profile),
    postalCode: row.postal_code,
    passwordHash: row.password_hash,
    emailVerified: row.email_verified === 1,
    consoleAllowed: row.console_allowed === 1,
    adminRole: row.admin_role,
    accessGeneration: row.access_generation,
    language: row.language,
    termsAcceptedAt: row.terms_accepted_at,
    createdAt: row.created_at,
    disabled: row.disabled_at !== null,
  };
}

function addressColumns({
  email,
  emailKey,
  ownsAddress,
}: NonNullable<UserChanges['address']>): Pick<UserRow, 'email' | 'email_key' | 'shared_email_key'> {
  return { email, email_key: ownsAddress ? emailKey : null, shared_email_key: ownsAddress ? null : emailKey };
}

function jsonColumn(value: object): string | null {
  const json = JSON.stringify(value);
  return json === '{}' ? null : json;
}

export function rowOf(id: string, user: NewUser, now: number): Insertable<Tables['users']> {
  return {
    id,
    ...addressColumns({ ...user, ownsAddress: user.passwordHash !== null }),
    claims: jsonColumn(user.claims ?? {}),
    username: user.username?.text ?? null,
    username_key: user.username?.key ?? null,
    extra_profile: jsonColumn(user.extraProfile ?? {}),
    external_id: user.externalId ?? null,
    name: user.name,
    ...nameKeysOf(user.name),
    postal_code: user.postalCode,
    password_hash: user.passwordHash,
    import_mark: user.importMark ?? null,
    email_verified: toSwitch(user.emailVerified),
    language: user.language ?? null,
    terms_accepted_at: user.termsAcceptedAt ?? null,
    disabled_at: user.disabled ? now : null,
    created_at: now,
  };
}

const byId: Query<UserRow> = (sql) => sql.selectFrom('users').selectAll().where('id', '=', ARGUMENT);
const byExternalId: Query<UserRow> = (sql) => sql.selectFrom('users').selectAll().where('external_id', '=', ARGUMENT);
const byEmail: Query<UserRow> = (sql) => sql.selectFrom('users').selectAll().where('email_key', '=', ARGUMENT);

// An update that changes nothing is the one way to lock a row that both databases have.
function locking(sql: Sql): UpdateQueryBuilder<Tables, 'users', 'users', UpdateResult> {
  return sql
    .updateTable('users')
    .set((row) => ({ access_generation: row.ref('access_generation') }))
    .where('id', '=', ARGUMENT);
}

const lockOne: Query<UserRow> = (sql) => locking(sql).returningAll();
const lockAtGeneration: Query<{ id: string }> = (sql) =>
  locking(sql).where('access_generation', '=', ARGUMENT).where('disabled_at', 'is', null).returning('id');

export class UserStore extends AggregateStore {
  find(id: string): Promise<User | undefined> {
    return this.#findBy(byId, id);
  }

  async findByAccountId(accountId: string): Promise<User | undefined> {
    const user = (await this.#findBy(byExternalId, accountId)) ?? (await this.find(accountId));
    return user?.accountId === accountId ? user : undefined;
  }

  /** Inside a transaction. The user as they are once nobody else can change them. */
  async lock(id: string): Promise<User | undefined> {
    const [row] = (await runPrepared(this.sql, lockOne, id)).rows;
    return row && toUser(row);
  }

  async lockByAccountId(accountId: string): Promise<User | undefined> {
    const user = await this.findByAccountId(accountId);
    return user && this.lock(user.id);
  }

  /** Up to `limit` accounts that have the address without owning it. */
  async sharingEmail(emailKey: string, limit: number): Promise<User[]> {
    return (
      await this.sql.selectFrom('users').selectAll().where('shared_email_key', '=', emailKey).limit(limit).execute()
    ).map(toUser);
  }

  /** The account that owns the address. */
  findByEmail(emailKey: string): Promise<User | undefined> {
    return this.#findBy(byEmail, emailKey);
  }

  /** Those with either role, disabled ones too. */
  async admins(): Promise<User[]> {
    return (await this.sql.selectFrom('users').selectAll().where('admin_role', 'is not', null).execute()).map(toUser);
  }

  async withUsernames(keys: string[]): Promise<User[]> {
    return keys.length === 0
      ? []
      : (await this.sql.selectFrom('users').selectAll().where('username_key', 'in', keys).execute()).map(toUser);
  }

  /** Does nothing if the user has one by now, or another has this one. */
  async offerUsername(id: string, { text, key }: Username): Promise<void> {
    await this.sql
      .updateTable('users')
      .set({ username: text, username_key: key })
      .where('id', '=', id)
      .where('username', 'is', null)
      .where(({ not, exists, selectFrom }) =>
        not(exists(selectFrom('users as other').select('other.id').where('other.username_key', '=', key))),
      )
      .execute();
  }

  /** Returns undefined when the account id is taken, or the address of an account with a password. */
  async add(id: string, user: NewUser, now: number): Promise<User | undefined> {
    const row = await this.sql
      .insertInto('users')
      .values(rowOf(id, user, now))
      .onConflict((conflict) => conflict.doNothing())
      .returningAll()
      .executeTakeFirst();
    return row && toUser(row);
  }

  async update(id: string, changes: UserChanges): Promise<void> {
    await this.sql
      .updateTable('users')
      .set({
        ...(changes.address && addressColumns(changes.address)),
        external_id: changes.externalId,
        claims: changes.claims && jsonColumn(changes.claims),
        username: changes.username?.text,
        username_key: changes.username?.key,
        extra_profile: changes.extraProfile && jsonColumn(changes.extraProfile),
        name: changes.name,
        ...(changes.name !== undefined && nameKeysOf(changes.name)),
        postal_code: changes.postalCode,
        password_hash: changes.passwordHash,
        import_mark: changes.passwordHash === undefined ? undefined : (changes.importMark ?? null),
        email_verified: switchOrSame(changes.emailVerified),
        console_allowed: switchOrSame(changes.consoleAllowed),
        admin_role: changes.adminRole,
        language: changes.language,
      })
      .where('id', '=', id)
      .execute();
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

  async raiseGenerations(ids: string[]): Promise<void> {
    await this.#raisingGenerations().where('id', 'in', ids).execute();
  }

  /** False where it was disabled, or enabled, already. */
  async setDisabledAt(id: string, time: number | null): Promise<boolean> {
    const result = await this.sql
      .updateTable('users')
      .set({ disabled_at: time })
      .where('id', '=', id)
      .where('disabled_at', time === null ? 'is not' : 'is', null)
      .executeTakeFirst();
    return result.numUpdatedRows === 1n;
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
