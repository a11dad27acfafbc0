import { AggregateStore } from '../aggregate.js';
import { toSwitch } from '../tables.js';

/** Who a provider says someone is. */
export interface Identity {
  issuer: string;
  subject: string;
}

export interface LinkedIdentity extends Identity {
  /** The provider names this very account by its id, and so would open it even if it were unlinked. */
  hasAccountId: boolean;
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

  async allOf(userId: string): Promise<LinkedIdentity[]> {
    const rows = await this.sql
      .selectFrom('identities')
      .selectAll()
      .where('user_id', '=', userId)
      .orderBy('issuer')
      .execute();
    return rows.map((row) => ({
      issuer: row.issuer,
      subject: row.subject,
      hasAccountId: row.has_account_id === 1,
      createdAt: row.created_at,
    }));
  }

  /** False when it belongs to an account already, or this account has another from the same issuer. */
  async add(userId: string, { issuer, subject, hasAccountId, createdAt }: LinkedIdentity): Promise<boolean> {
    const result = await this.sql
      .insertInto('identities')
      .values({ issuer, subject, user_id: userId, has_account_id: toSwitch(hasAccountId), created_at: createdAt })
      .onConflict((conflict) => conflict.doNothing())
      .executeTakeFirst();
    return result.numInsertedOrUpdatedRows === 1n;
  }

  async remove(userId: string, issuer: string): Promise<void> {
    await this.sql.deleteFrom('identities').where('user_id', '=', userId).where('issuer', '=', issuer).execute();
  }
}
