import type { Database, Sql } from './database.js';
import { type SignInMethod, toSwitch } from './tables.js';
import { toUser, type User } from './users.js';

/** One browser's sign-in. */
export interface Session {
  idHash: string;
  user: User;
  /** Whether "Keep me signed in" was ticked. */
  remembered: boolean;
  method: SignInMethod;
  userAgent: string;
  address: string;
  signedInAt: number;
  expiresAt: number;
}

export class SessionStore {
  readonly #sql: Sql;

  constructor(database: Database) {
    this.#sql = database.sql;
  }

  async add(session: Session): Promise<void> {
    await this.#sql
      .insertInto('sessions')
      .values({
        id_hash: session.idHash,
        user_id: session.user.id,
        remembered: toSwitch(session.remembered),
        method: session.method,
        user_agent: session.userAgent,
        address: session.address,
        signed_in_at: session.signedInAt,
        expires_at: session.expiresAt,
      })
      .execute();
  }

  async findLive(idHash: string, now: number): Promise<Session | undefined> {
    return (await this.#liveBy('id_hash', idHash, now))[0];
  }

  /** Newest first. */
  allLiveOf(userId: string, now: number): Promise<Session[]> {
    return this.#liveBy('user_id', userId, now);
  }

  async remove(idHash: string): Promise<void> {
    await this.#sql.deleteFrom('sessions').where('id_hash', '=', idHash).execute();
  }

  async removeAllOf(userId: string, exceptIdHash: string = ''): Promise<void> {
    await this.#sql.deleteFrom('sessions').where('user_id', '=', userId).where('id_hash', '!=', exceptIdHash).execute();
  }

  async #liveBy(column: 'id_hash' | 'user_id', value: string, now: number): Promise<Session[]> {
    const rows = await this.#sql
      .selectFrom('sessions')
      .innerJoin('users', 'users.id', 'sessions.user_id')
      .selectAll('users')
      .selectAll('sessions')
      .where(column, '=', value)
      .where('expires_at', '>', now)
      .where('disabled_at', 'is', null)
      .orderBy('signed_in_at', 'desc')
      .execute();
    return rows.map((row) => ({
      idHash: row.id_hash,
      user: toUser(row),
      remembered: row.remembered === 1,
      method: row.method,
      userAgent: row.user_agent,
      address: row.address,
      signedInAt: row.signed_in_at,
      expiresAt: row.expires_at,
    }));
  }
}
