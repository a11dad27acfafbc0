import { sql } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { ARGUMENT, type Query } from '../prepared.js';
import type { Tables } from '../tables.js';

export type NoticeState = Tables['notices']['state'];

/** One thing to tell one recipient. Its row is first the queue's and then the log's. */
export interface Notice {
  /** In the order in which they were made. */
  id: string;
  /** An endpoint's id, or for a logout the client's ref. */
  recipient: string;
  type: string;
  userId: string | null;
  accountId: string | null;
  applicationId: string | null;
  sid: string | null;
  createdAt: number;
  state: NoticeState;
  /** When the present round of tries began, and how many it has had. */
  queuedAt: number;
  attempts: number;
  /** Set while it is pending. */
  dueAt: number | null;
  triedAt: number | null;
  /** Of the last try: a status, or a word for why there was none. */
  outcome: string | null;
}

const columns = [
  'id',
  'recipient',
  'type',
  'user_id as userId',
  'account_id as accountId',
  'application_id as applicationId',
  'sid',
  'created_at as createdAt',
  'state',
  'queued_at as queuedAt',
  'attempts',
  'due_at as dueAt',
  'tried_at as triedAt',
  'outcome',
] as const;

const ROWS_PER_INSERT = 500;

const firstAfter: Query<{ recipient: string; dueAt: number | null }> = (connection) =>
  connection
    .selectFrom('notices')
    .select(['recipient', 'due_at as dueAt'])
    .where('recipient', '>', ARGUMENT)
    .where('due_at', 'is not', null)
    .orderBy('recipient')
    .orderBy('due_at')
    .limit(sql.lit(1));

export class NoticeStore extends AggregateStore {
  async add(notices: Notice[], expiresAt: number): Promise<void> {
    for (let first = 0; first < notices.length; first += ROWS_PER_INSERT) {
      const rows = notices.slice(first, first + ROWS_PER_INSERT).map((notice) => ({
        id: notice.id,
        recipient: notice.recipient,
        type: notice.type,
        user_id: notice.userId,
        account_id: notice.accountId,
        application_id: notice.applicationId,
        sid: notice.sid,
        created_at: notice.createdAt,
        state: notice.state,
        queued_at: notice.queuedAt,
        attempts: notice.attempts,
        due_at: notice.dueAt,
        outcome: notice.outcome,
        expires_at: expiresAt,
      }));
      await this.sql.insertInto('notices').values(rows).execute();
    }
  }

  /** It steps through the index from one recipient to the next, so a long backlog costs no more than a short one. */
  async *dueRecipients(now: number): AsyncGenerator<string> {
    for (let next = await this.read(firstAfter, ''); next; next = await this.read(firstAfter, next.recipient))
      if ((next.dueAt ?? 0) <= now) yield next.recipient;
  }

  due(recipient: string, now: number, limit: number): Promise<Notice[]> {
    const due = this.sql
      .selectFrom('notices')
      .select(columns)
      .where('recipient', '=', recipient)
      .where('due_at', '<=', now);
    return due.orderBy('due_at').orderBy('id').limit(limit).execute();
  }

  /** Counts a try, and keeps other processes off them until `until`. Leaves out those that another was quicker for. */
  claim(ids: string[], now: number, until: number): Promise<Notice[]> {
    return this.sql
      .updateTable('notices')
      .set((row) => ({ attempts: row('attempts', '+', 1), due_at: until }))
      .where('id', 'in', ids)
      .where('due_at', '<=', now)
      .returning(columns)
      .execute();
  }

  /** A failure changes nothing where the notice has been settled, or sent again, meanwhile. */
  async settle({ id, attempts, state, dueAt, triedAt, outcome }: Notice): Promise<void> {
    const update = this.sql
      .updateTable('notices')
      .set({ state, due_at: dueAt, tried_at: triedAt, outcome })
      .where('id', '=', id);
    await (state === 'delivered'
      ? update
      : update.where('state', '=', 'pending').where('attempts', '=', attempts)
    ).execute();
  }

  async failPending(recipient: string): Promise<void> {
    await this.sql
      .updateTable('notices')
      .set({ state: 'failed', due_at: null })
      .where('recipient', '=', recipient)
      .where('state', '=', 'pending')
      .execute();
  }

  /** One of the recipient's, or all that have not arrived. Says how many. */
  async queueAgain(recipient: string, id: string | undefined, now: number, expiresAt: number): Promise<number> {
    const all = this.sql
      .updateTable('notices')
      .set({ state: 'pending', queued_at: now, attempts: 0, due_at: now, expires_at: expiresAt })
      .where('recipient', '=', recipient);
    const chosen = id === undefined ? all.where('state', 'in', ['pending', 'failed']) : all.where('id', '=', id);
    return Number((await chosen.executeTakeFirst()).numUpdatedRows);
  }

  async isInLogOf(recipient: string, id: string): Promise<boolean> {
    const own = this.sql.selectFrom('notices').select('id').where('recipient', '=', recipient);
    return (await own.where('id', '=', id).executeTakeFirst()) !== undefined;
  }

  /** Newest first. */
  async latest(recipient: string, limit: number): Promise<Notice[]> {
    const found: Notice[] = [];
    for (const state of ['pending', 'delivered', 'failed'] as const) {
      const own = this.sql
        .selectFrom('notices')
        .select(columns)
        .where('recipient', '=', recipient)
        .where('state', '=', state);
      found.push(...(await own.orderBy('id', 'desc').limit(limit).execute()));
    }
    return found.sort((one, other) => (one.id < other.id ? 1 : -1)).slice(0, limit);
  }

  /** Those who have more than `count` that have not arrived. */
  crowded(count: number): Promise<{ recipient: string; state: NoticeState }[]> {
    const groups = this.sql.selectFrom('notices').select(['recipient', 'state']).groupBy(['recipient', 'state']);
    return groups.having(sql`count(*)`, '>', count).execute();
  }

  /** Deletes up to `limit` of the recipient's in this state, beyond the newest `kept`. Says how many. */
  async trim(recipient: string, state: NoticeState, kept: number, limit: number): Promise<number> {
    const own = this.sql
      .selectFrom('notices')
      .select('id')
      .where('recipient', '=', recipient)
      .where('state', '=', state);
    const beyond = own.orderBy('id', 'desc').offset(kept).limit(limit);
    return Number((await this.sql.deleteFrom('notices').where('id', 'in', beyond).executeTakeFirst()).numDeletedRows);
  }

  async removeAllOf(recipient: string): Promise<void> {
    await this.sql.deleteFrom('notices').where('recipient', '=', recipient).execute();
  }
}
