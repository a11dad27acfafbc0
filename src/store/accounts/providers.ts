import { AggregateStore } from '../aggregate.js';

export interface SealedProvider {
  id: string;
  sealed: string;
}

/** The providers that were added while the server ran. The seed's are not stored. */
export class ProviderStore extends AggregateStore {
  /** Oldest first, so that a new button moves no other. */
  all(): Promise<SealedProvider[]> {
    return (
      this.sql
        .selectFrom('providers')
        .select(['id', 'sealed'])
        // True of every row. No everyday query may go without an index, however small its table.
        .where('id', '>', '')
        .orderBy('created_at')
        .orderBy('id')
        .execute()
    );
  }

  async save({ id, sealed }: SealedProvider, now: number): Promise<void> {
    await this.sql
      .insertInto('providers')
      .values({ id, sealed, created_at: now })
      .onConflict((conflict) => conflict.column('id').doUpdateSet({ sealed }))
      .execute();
  }

  async remove(id: string): Promise<void> {
    await this.sql.deleteFrom('providers').where('id', '=', id).execute();
  }
}
