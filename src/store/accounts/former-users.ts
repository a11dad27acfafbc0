import { AggregateStore } from '../aggregate.js';

/** Keyed hashes of the ids and addresses that accounts once had. */
export class FormerUserStore extends AggregateStore {
  async add(keyHashes: string[]): Promise<void> {
    await this.sql
      .insertInto('former_users')
      .values(keyHashes.map((hash) => ({ key_hash: hash })))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  async isEmpty(): Promise<boolean> {
    return !(await this.sql.selectFrom('former_users').select('key_hash').limit(1).executeTakeFirst());
  }

  async among(keyHashes: string[]): Promise<Set<string>> {
    const query = this.sql.selectFrom('former_users').select('key_hash').where('key_hash', 'in', keyHashes);
    return new Set((keyHashes.length > 0 ? await query.execute() : []).map((row) => row.key_hash));
  }
}
