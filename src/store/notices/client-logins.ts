import { AggregateStore } from '../aggregate.js';
import { splitScope } from '../tables.js';

/** The browsers in which one user has logged in to one client that wants to hear of logouts. */
export interface ClientLogins {
  authorizationId: string;
  clientRef: string;
  /** Oldest first. */
  sids: string[];
}

export class ClientLoginStore extends AggregateStore {
  async sidsOf({ authorizationId, clientRef }: Omit<ClientLogins, 'sids'>): Promise<string[]> {
    const row = await this.sql
      .selectFrom('client_logins')
      .select('sids')
      .where('authorization_id', '=', authorizationId)
      .where('client_ref', '=', clientRef)
      .executeTakeFirst();
    return splitScope(row?.sids ?? '');
  }

  async allOf(userId: string): Promise<(ClientLogins & { applicationId: string; companyId: string })[]> {
    const rows = await this.sql
      .selectFrom('authorizations')
      .innerJoin('client_logins', 'client_logins.authorization_id', 'authorizations.id')
      .innerJoin('applications', 'applications.id', 'authorizations.application_id')
      .select(['authorization_id as authorizationId', 'client_ref as clientRef', 'sids'])
      .select(['application_id as applicationId', 'company_id as companyId'])
      .where('authorizations.user_id', '=', userId)
      .execute();
    return rows.map((row) => ({ ...row, sids: splitScope(row.sids) }));
  }

  /** Those of these users who have any. */
  async usersAmong(userIds: string[]): Promise<string[]> {
    const rows = await this.sql
      .selectFrom('authorizations')
      .innerJoin('client_logins', 'client_logins.authorization_id', 'authorizations.id')
      .select('user_id')
      .where('user_id', 'in', userIds)
      .execute();
    return [...new Set(rows.map((row) => row.user_id))];
  }

  async isEmpty(): Promise<boolean> {
    return (await this.sql.selectFrom('client_logins').select('sids').limit(1).executeTakeFirst()) === undefined;
  }

  async save({ authorizationId, clientRef, sids: list }: ClientLogins): Promise<void> {
    const sids = list.join(' ');
    await (sids
      ? this.sql
          .insertInto('client_logins')
          .values({ authorization_id: authorizationId, client_ref: clientRef, sids })
          .onConflict((conflict) => conflict.columns(['authorization_id', 'client_ref']).doUpdateSet({ sids }))
      : this.sql
          .deleteFrom('client_logins')
          .where('authorization_id', '=', authorizationId)
          .where('client_ref', '=', clientRef)
    ).execute();
  }
}
