import { AggregateStore } from '../aggregate.js';
import { insertRow } from '../prepared.js';

/** What is signed and not stored, such as a passkey's challenge or a client's assertion, has a row once it is used. */
export class SpentMarkStore extends AggregateStore {
  /** False for a second use. */
  spend(id: string, expiresAt: number): Promise<boolean> {
    return insertRow(this.sql, 'spent_challenges', { id, expires_at: expiresAt }, 'unlessTaken');
  }

  /** Returns those that were not spent before. */
  async spendAll(marks: { id: string; expiresAt: number }[]): Promise<Set<string>> {
    if (marks.length === 0) return new Set();
    // In one order, so that two nodes with the same marks cannot wait for each other.
    const rows = marks
      .map(({ id, expiresAt }) => ({ id, expires_at: expiresAt }))
      .sort((a, b) => (a.id < b.id ? -1 : 1));
    const added = await this.sql
      .insertInto('spent_challenges')
      .values(rows)
      .onConflict((conflict) => conflict.doNothing())
      .returning('id')
      .execute();
    return new Set(added.map(({ id }) => id));
  }
}
