import { AggregateStore } from '../aggregate.js';

export interface StoredLoginRequest {
  sealed: string;
  answer: string | null;
  expiresAt: number;
}

const EVICTED_AT_ONCE = 500;

/** Sign-ins that have gone to the operator's site or to a provider, and authorization requests that were pushed. */
export class LoginRequestStore extends AggregateStore {
  async add(idHash: string, networkHash: string, sealed: string, expiresAt: number): Promise<void> {
    await this.sql
      .insertInto('login_requests')
      .values({ id_hash: idHash, network_hash: networkHash, sealed, expires_at: expiresAt })
      .execute();
  }

  find(idHash: string): Promise<StoredLoginRequest | undefined> {
    return this.sql
      .selectFrom('login_requests')
      .select(['sealed', 'answer', 'expires_at as expiresAt'])
      .where('id_hash', '=', idHash)
      .executeTakeFirst();
  }

  async setAnswer(idHash: string, answer: string): Promise<void> {
    await this.sql.updateTable('login_requests').set({ answer }).where('id_hash', '=', idHash).execute();
  }

  /** One conditional write, so that exactly one caller gets true. It then no longer counts against its network. */
  async spend(idHash: string, now: number): Promise<boolean> {
    const unspent = this.sql.updateTable('login_requests').where('id_hash', '=', idHash).where('spent_at', 'is', null);
    return (await unspent.set({ spent_at: now, network_hash: '' }).executeTakeFirst()).numUpdatedRows === 1n;
  }

  /** Deletes some of those past the newest `kept`, of one network or of all. Says whether there may be more. */
  async evict(kept: number, networkHash?: string): Promise<boolean> {
    const all = this.sql
      .selectFrom('login_requests')
      .select('id_hash')
      .orderBy('expires_at', 'desc')
      .limit(EVICTED_AT_ONCE)
      .offset(kept);
    const oldest = networkHash === undefined ? all : all.where('network_hash', '=', networkHash);
    const { numDeletedRows } = await this.sql
      .deleteFrom('login_requests')
      .where('id_hash', 'in', oldest)
      .executeTakeFirst();
    return Number(numDeletedRows) === EVICTED_AT_ONCE;
  }
}
