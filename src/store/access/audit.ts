import { AggregateStore } from '../aggregate.js';
import { insertRow } from '../prepared.js';

export interface AuditRecord {
  at: number;
  event: string;
  userId: string | null;
  /** What it was done to, where that is not the user: an application, a client, a key. */
  subject: string | null;
  address: string | null;
  /** The admin key or the admin that did it. */
  actor: string | null;
}

export interface AuditFilter {
  userId?: string;
  event?: string;
  since: number;
  limit: number;
}

export class AuditStore extends AggregateStore {
  async add(id: string, { userId, ...record }: AuditRecord): Promise<void> {
    await insertRow(this.sql, 'audit_events', { id, user_id: userId, ...record });
  }

  /** Newest first, with each user's present address while they have an account. */
  find({ userId, event, since, limit }: AuditFilter): Promise<(AuditRecord & { email: string | null })[]> {
    let query = this.sql
      .selectFrom('audit_events')
      .leftJoin('users', 'users.id', 'audit_events.user_id')
      .select(['at', 'event', 'user_id as userId', 'email', 'subject', 'address', 'actor'])
      .where('at', '>=', since);
    if (userId !== undefined) query = query.where('user_id', '=', userId);
    if (event !== undefined) query = query.where('event', '=', event);
    return query.orderBy('at', 'desc').limit(limit).execute();
  }
}
