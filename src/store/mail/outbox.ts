import { AggregateStore } from '../aggregate.js';

export interface QueuedMail {
  id: string;
  sealed: string;
  attempts: number;
}

/** Mail that has not been handed to a mail server yet. */
export class OutboxStore extends AggregateStore {
  async add(id: string, sealed: string, now: number): Promise<void> {
    await this.sql.insertInto('outbox').values({ id, sealed, attempts: 0, due_at: now }).execute();
  }

  /** Mail that has not been tried goes first, so that none waits behind those that keep failing. */
  nextDue(now: number): Promise<QueuedMail | undefined> {
    return this.sql
      .selectFrom('outbox')
      .select(['id', 'sealed', 'attempts'])
      .where('due_at', '<=', now)
      .orderBy('attempts')
      .orderBy('due_at')
      .limit(1)
      .executeTakeFirst();
  }

  /** Counts an attempt and keeps other processes off the mail until `until`. False when one of them was quicker. */
  async claim({ id, attempts }: QueuedMail, until: number): Promise<boolean> {
    const result = await this.sql
      .updateTable('outbox')
      .set({ attempts: attempts + 1, due_at: until })
      .where('id', '=', id)
      .where('attempts', '=', attempts)
      .executeTakeFirst();
    return result.numUpdatedRows === 1n;
  }

  async reschedule(id: string, dueAt: number): Promise<void> {
    await this.sql.updateTable('outbox').set({ due_at: dueAt }).where('id', '=', id).execute();
  }

  async remove(id: string): Promise<void> {
    await this.sql.deleteFrom('outbox').where('id', '=', id).execute();
  }
}
