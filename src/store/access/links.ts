import { AggregateStore } from '../aggregate.js';

export interface StoredLink {
  tokenHash: string;
  userId: string | null;
  sealed: string;
  expiresAt: number;
}

/** Links that were mailed and not yet used. */
export class LinkStore extends AggregateStore {
  async add({ tokenHash, userId, sealed, expiresAt }: StoredLink): Promise<void> {
    await this.sql
      .insertInto('links')
      .values({ token_hash: tokenHash, user_id: userId, sealed, expires_at: expiresAt })
      .execute();
  }

  async findLive(tokenHash: string, now: number): Promise<string | undefined> {
    const row = await this.sql
      .selectFrom('links')
      .select('sealed')
      .where('token_hash', '=', tokenHash)
      .where('expires_at', '>', now)
      .executeTakeFirst();
    return row?.sealed;
  }

  async allOf(userIds: string[]): Promise<Pick<StoredLink, 'tokenHash' | 'sealed'>[]> {
    if (userIds.length === 0) return [];
    return this.sql
      .selectFrom('links')
      .select(['token_hash as tokenHash', 'sealed'])
      .where('user_id', 'in', userIds)
      .execute();
  }

  /** One write, so that of any number of simultaneous callers exactly one gets true. */
  async spend(tokenHash: string): Promise<boolean> {
    const result = await this.sql.deleteFrom('links').where('token_hash', '=', tokenHash).executeTakeFirst();
    return result.numDeletedRows === 1n;
  }

  async removeAllOf(userId: string): Promise<void> {
    await this.sql.deleteFrom('links').where('user_id', '=', userId).execute();
  }
}
