import { type RawBuilder, sql as raw } from 'kysely';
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

export interface FoundEvent extends AuditRecord {
  id: string;
  /** The user's present address and account id, while they have an account. */
  email: string | null;
  accountId: string | null;
}

export interface AuditFilter {
  userId?: string;
  event?: string;
  actor?: string;
  since?: number;
  /** Not itself included. */
  until?: number;
  /** The last event of the page before. */
  after?: Pick<FoundEvent, 'at' | 'id'>;
  limit: number;
}

let lastStamp: number = 0;

/** Ids order the events of one millisecond, so each that a process writes starts with a higher number. */
function ordered(randomId: string): string {
  lastStamp = Math.max(lastStamp + 1, Date.now() * 1000);
  const stamp = lastStamp.toString(16).padStart(14, '0');
  return stamp + randomId.slice(stamp.length);
}

/** The narrowest comes first, and each that can come first has an index. */
function conditionsOf({ userId, event, actor }: Partial<AuditFilter>): { of: RawBuilder<unknown>; is: string }[] {
  const ofUser = userId === undefined ? [] : [{ of: raw.ref('user_id'), is: userId }];
  if (actor !== undefined && event !== undefined)
    return [...ofUser, { of: raw`(actor || ' ' || event)`, is: `${actor} ${event}` }];
  const other = actor ?? event;
  return other === undefined
    ? ofUser
    : [...ofUser, { of: raw.ref(actor === undefined ? 'event' : 'actor'), is: other }];
}

export class AuditStore extends AggregateStore {
  async add(randomId: string, { userId, ...record }: AuditRecord): Promise<void> {
    await insertRow(this.sql, 'audit_events', { id: ordered(randomId), user_id: userId, ...record });
  }

  /** Newest first. */
  find({ userId, event, actor, since = 0, until, after, limit }: AuditFilter): Promise<FoundEvent[]> {
    let page = this.sql.selectFrom('audit_events').selectAll().where('at', '>=', since);
    const latest = Math.min((until ?? Number.POSITIVE_INFINITY) - 1, after?.at ?? Number.POSITIVE_INFINITY);
    if (Number.isFinite(latest)) page = page.where('at', '<=', latest);
    if (after) page = page.where((row) => row.or([row('at', '<', after.at), row('id', '<', after.id)]));
    const [indexed, ...others] = conditionsOf({ userId, event, actor });
    // With `=`, PostgreSQL may walk the index of times in the hope of early matches, and read millions of rows where
    // there are none. A list of two keeps the column in the ordering, which only its own index can then give.
    if (indexed) page = page.where(indexed.of, 'in', [indexed.is, indexed.is]).orderBy(indexed.of, 'desc');
    // As expressions, the others cannot lead a planner to a wider index.
    for (const { of, is } of others) page = page.where(raw`(${of} || '')`, '=', is);
    if (actor !== undefined && userId === undefined) page = page.where('actor', 'is not', null);
    return this.sql
      .selectFrom(page.orderBy('at', 'desc').orderBy('id', 'desc').limit(limit).as('page'))
      .leftJoin('users', 'users.id', 'page.user_id')
      .select(['page.id', 'at', 'event', 'user_id as userId', 'email', 'subject', 'address', 'actor'])
      .select((row) => row.fn.coalesce('users.external_id', 'users.id').as('accountId'))
      .orderBy('at', 'desc')
      .orderBy('page.id', 'desc')
      .execute();
  }
}
