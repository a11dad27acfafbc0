import { AggregateStore } from '../aggregate.js';

/** Who a provider says someone is. */
export interface Identity {
  issuer: string;
  subject: string;
}

export interface LinkedIdentity extends Identity {
  createdAt: number;
}

export class IdentityStore extends AggregateStore {
  async userIdOf({ issuer, subject }: Identity): Promise<string | undefined> {
    const query = this.sql
      .selectFrom('identities')
      .select('user_id')
      .where('issuer', '=', issuer)
      .where('subject', '=', subject);
    return (await query.executeTakeFirst())?.user_id;
  }

  allOf(userId: string): Promise<LinkedIdentity[]> {
    return this.sql
      .selectFrom('identities')
      .select(['issuer', 'subject', 'created_at as createdAt'])
      .where('user_id', '=', userId)
      .orderBy('issuer')
      .execute();
  }

  /** False when it belongs to an account already, or this account has another from the same issuer. */
  async add(userId: string, { issuer, subject }: Identity, now: number): Promise<boolean> {
    const result = await this.sql
      .insertInto('identities')
      .values({ issuer, subject, user_id: userId, created_at: now })
      .onConflict((conflict) => conflict.doNothing())
      .executeTakeFirst();
    return result.numInsertedOrUpdatedRows === 1n;
  }

  async remove(userId: string, issuer: string): Promise<void> {
    await this.sql.deleteFrom('identities').where('user_id', '=', userId).where('issuer', '=', issuer).execute();
  }
}
