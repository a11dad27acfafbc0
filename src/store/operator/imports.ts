import { AggregateStore } from '../aggregate.js';

export interface StoredImport {
  id: string;
  sealed: string;
  /** What the admin has asked for, until the process that holds the file takes it up. */
  nextStep: string | null;
  seenAt: number;
}

/** Each admin's latest import. The file is with one process, and any other learns of it here. */
export class ImportStore extends AggregateStore {
  async replace(
    userId: string,
    { id, sealed, seenAt }: Omit<StoredImport, 'nextStep'>,
    expiresAt: number,
  ): Promise<void> {
    const row = { id, sealed, next_step: null, seen_at: seenAt, expires_at: expiresAt };
    await this.sql
      .insertInto('imports')
      .values({ user_id: userId, ...row })
      .onConflict((conflict) => conflict.column('user_id').doUpdateSet(row))
      .execute();
  }

  find(userId: string): Promise<StoredImport | undefined> {
    return this.sql
      .selectFrom('imports')
      .select(['id', 'sealed', 'next_step as nextStep', 'seen_at as seenAt'])
      .where('user_id', '=', userId)
      .executeTakeFirst();
  }

  async setNextStep(id: string, step: string | null): Promise<void> {
    await this.sql.updateTable('imports').set({ next_step: step }).where('id', '=', id).execute();
  }

  /** Does nothing if the admin has asked for another meanwhile. */
  async clearNextStep(id: string, step: string): Promise<void> {
    await this.sql
      .updateTable('imports')
      .set({ next_step: null })
      .where('id', '=', id)
      .where('next_step', '=', step)
      .execute();
  }

  /** Undefined once another import has taken its place. */
  report(id: string, sealed: string, now: number): Promise<Pick<StoredImport, 'nextStep'> | undefined> {
    return this.sql
      .updateTable('imports')
      .set({ sealed, seen_at: now })
      .where('id', '=', id)
      .returning('next_step as nextStep')
      .executeTakeFirst();
  }
}
