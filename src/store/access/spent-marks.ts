import { AggregateStore } from '../aggregate.js';

/** What is signed and not stored, such as a passkey's challenge or a client's assertion, has a row once it is used. */
export class SpentMarkStore extends AggregateStore {
  /** False for a second use. */
  async spend(id: string, expiresAt: number): Promise<boolean> {
    const result = await this.sql
      .insertInto('spent_challenges')
      .values({ id, expires_at: expiresAt })
      .onConflict((conflict) => conflict.doNothing())
      .executeTakeFirst();
    return result.numInsertedOrUpdatedRows === 1n;
  }
}
