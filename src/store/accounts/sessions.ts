import type { Selectable, SelectQueryBuilder } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { ARGUMENT, insertRow, type Query } from '../prepared.js';
import { type SignInMethod, type Sql, type Tables, toSwitch } from '../tables.js';
import { toUser, type User } from './users.js';

/** One browser's sign-in. */
export interface Session {
  idHash: string;
  /** That of the session with which this user began in this browser, before any sign-in again. */
  firstIdHash: string;
  user: User;
  /** Whether "Keep me signed in" was ticked. */
  remembered: boolean;
  method: SignInMethod;
  /** The passkey's id or the provider's issuer that it signed in with. A session from format 1 does not say. */
  credential?: string;
  /** RFC 8176 values, for a sign-in elsewhere. */
  amr?: string[];
  userAgent: string;
  address: string;
  /** When the user proved who they are, which for a sign-in elsewhere may be long before `startedAt`. */
  signedInAt: number;
  startedAt: number;
  expiresAt: number;
}

type SessionRow = Selectable<Tables['users'] & Tables['sessions']>;

function toSession(row: SessionRow): Session {
  return {
    idHash: row.id_hash,
    firstIdHash: row.first_id_hash ?? row.id_hash,
    user: toUser(row),
    remembered: row.remembered === 1,
    method: row.method,
    credential: row.credential ?? undefined,
    amr: row.amr?.split(' '),
    startedAt: row.started_at ?? row.signed_in_at,
    userAgent: row.user_agent,
    address: row.address,
    signedInAt: row.signed_in_at,
    expiresAt: row.expires_at,
  };
}

function selectSessions(sql: Sql): SelectQueryBuilder<Tables, 'sessions' | 'users', SessionRow> {
  return sql
    .selectFrom('sessions')
    .innerJoin('users', 'users.id', 'sessions.user_id')
    .selectAll('users')
    .selectAll('sessions')
    .where('disabled_at', 'is', null);
}

const liveById: Query<SessionRow> = (sql) =>
  selectSessions(sql).where('id_hash', '=', ARGUMENT).where('expires_at', '>', ARGUMENT);

export interface SessionOwner extends Pick<Session, 'firstIdHash'> {
  userId: string;
}

const ownerColumns = ['id_hash', 'first_id_hash', 'user_id'] as const;
type OwnerRow = Pick<SessionRow, (typeof ownerColumns)[number]>;

function toOwner(row: OwnerRow): SessionOwner {
  return { userId: row.user_id, firstIdHash: row.first_id_hash ?? row.id_hash };
}

const ownerById: Query<OwnerRow> = (sql) =>
  sql.selectFrom('sessions').select(ownerColumns).where('id_hash', '=', ARGUMENT);

export class SessionStore extends AggregateStore {
  async add(session: Session): Promise<void> {
    await insertRow(this.sql, 'sessions', {
      id_hash: session.idHash,
      first_id_hash: session.firstIdHash === session.idHash ? null : session.firstIdHash,
      user_id: session.user.id,
      remembered: toSwitch(session.remembered),
      method: session.method,
      credential: session.credential ?? null,
      amr: session.amr?.join(' ') ?? null,
      started_at: session.startedAt,
      user_agent: session.userAgent,
      address: session.address,
      signed_in_at: session.signedInAt,
      expires_at: session.expiresAt,
    });
  }

  async findLive(idHash: string, now: number): Promise<Session | undefined> {
    const row = await this.read(liveById, idHash, now);
    return row && toSession(row);
  }

  /** Newest first. */
  async allLiveOf(userId: string, now: number): Promise<Session[]> {
    const live = selectSessions(this.sql).where('user_id', '=', userId).where('expires_at', '>', now);
    return (await live.orderBy((row) => row.fn.coalesce('started_at', 'signed_in_at'), 'desc').execute()).map(
      toSession,
    );
  }

  /** Expired or not. */
  async findOwner(idHash: string): Promise<SessionOwner | undefined> {
    const row = await this.read(ownerById, idHash);
    return row && toOwner(row);
  }

  async remove(idHash: string): Promise<void> {
    await this.sql.deleteFrom('sessions').where('id_hash', '=', idHash).execute();
  }

  async removeAllOfUsers(userIds: string[]): Promise<void> {
    await this.sql.deleteFrom('sessions').where('user_id', 'in', userIds).execute();
  }

  /** Those that were opened at a provider. */
  async removeAllFrom(issuer: string): Promise<SessionOwner[]> {
    const opened = this.sql.deleteFrom('sessions').where('method', '=', 'provider').where('credential', '=', issuer);
    return (await opened.returning(ownerColumns).execute()).map(toOwner);
  }

  async removeAllOf(userId: string, exceptIdHashes: string[]): Promise<void> {
    const all = this.sql.deleteFrom('sessions').where('user_id', '=', userId);
    await (exceptIdHashes.length > 0 ? all.where('id_hash', 'not in', exceptIdHashes) : all).execute();
  }
}
