import { AggregateStore } from '../aggregate.js';
import { type Application, applicationColumns, toApplication } from './applications.js';
import { type Client, selectClients, toClient } from './clients.js';
import type { Company } from './companies.js';

/** Up to `limit` rows whose ids come after `after`, in the order of their ids. */
export interface Keyset {
  after: string;
  limit: number;
}

/** Every company, application and client, a page at a time. */
export class ListingStore extends AggregateStore {
  companies({ after, limit }: Keyset): Promise<Company[]> {
    return this.sql
      .selectFrom('companies')
      .select(['id', 'name'])
      .where('id', '>', after)
      .orderBy('id')
      .limit(limit)
      .execute();
  }

  /** The members of several companies, in one query. */
  async memberships(companyIds: string[]): Promise<{ companyId: string; accountId: string }[]> {
    if (companyIds.length === 0) return [];
    return this.sql
      .selectFrom('company_members')
      .innerJoin('users', 'users.id', 'company_members.user_id')
      .select((row) => ['company_id as companyId', row.fn.coalesce('external_id', 'users.id').as('accountId')])
      .where('company_id', 'in', companyIds)
      .orderBy('accountId')
      .execute();
  }

  async applications({ after, limit }: Keyset, companyId?: string): Promise<Application[]> {
    const all = this.sql
      .selectFrom('applications')
      .innerJoin('companies', 'companies.id', 'applications.company_id')
      .select(applicationColumns)
      .where('applications.id', '>', after)
      .orderBy('applications.id')
      .limit(limit);
    const query = companyId === undefined ? all : all.where('applications.company_id', '=', companyId);
    return (await query.execute()).map(toApplication);
  }

  async clients({ after, limit }: Keyset, applicationId?: string): Promise<Client[]> {
    const all = selectClients(this.sql).where('clients.id', '>', after).orderBy('clients.id').limit(limit);
    const query = applicationId === undefined ? all : all.where('clients.application_id', '=', applicationId);
    return (await query.execute()).map(toClient);
  }
}
