import type { Database, Sql } from './database.js';
import { toSwitch } from './tables.js';
import { toUser, type User } from './users.js';

/** One browser's sign-in. */
export interface Session {
  idHash: string;
  user: User;
  /** Whether "Keep me signed in" was ticked. */
  remembered: boolean;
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
        signed_in_at: session.signedInAt,
        expires_at: session.expiresAt,
      })
      .execute();
  }

  async findLive(idHash: string, now: number): Promise<Session | undefined> {
    const row = await this.#sql
      .selectFrom('sessions')
      .innerJoin('users', 'users.id', 'sessions.user_id')
      .selectAll('users')
      .select(['remembered', 'signed_in_at', 'expires_at'])
      .where('id_hash', '=', idHash)
      .where('expires_at', '>', now)
      .where('disabled_at', 'is', null)
      .executeTakeFirst();
    return (
      row && {
        idHash,
        user: toUser(row),
        remembered: row.remembered === 1,
        signedInAt: row.signed_in_at,
        expiresAt: row.expires_at,
      }
    );
  }

  async remove(idHash: string): Promise<void> {
    await this.#sql.deleteFrom('sessions').where('id_hash', '=', idHash).execute();
  }

  async removeAllOf(userId: string): Promise<void> {
    await this.#sql.deleteFrom('sessions').where('user_id', '=', userId).execute();
  }
}
