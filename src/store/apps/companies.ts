import { titleKeyOf } from '../accounts/name-keys.js';
import { toUser, type User } from '../accounts/users.js';
import { AggregateStore } from '../aggregate.js';

export interface Company {
  id: string;
  name: string;
}

export class CompanyStore extends AggregateStore {
  find(id: string): Promise<Company | undefined> {
    return this.sql.selectFrom('companies').select(['id', 'name']).where('id', '=', id).executeTakeFirst();
  }

  async save({ id, name }: Company, now: number): Promise<void> {
    const editable = { name, name_key: titleKeyOf(name) };
    await this.sql
      .insertInto('companies')
      .values({ id, created_at: now, ...editable })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(editable))
      .execute();
  }

  /** Makes other transactions that lock this company wait for the current one. */
  async lock(id: string): Promise<void> {
    await this.sql
      .updateTable('companies')
      .set((row) => ({ name: row.ref('name') }))
      .where('id', '=', id)
      .execute();
  }

  async remove(id: string): Promise<void> {
    await this.sql.deleteFrom('companies').where('id', '=', id).execute();
  }

  allOf(userId: string): Promise<Company[]> {
    return this.sql
      .selectFrom('company_members')
      .innerJoin('companies', 'companies.id', 'company_members.company_id')
      .select(['id', 'name'])
      .where('user_id', '=', userId)
      .orderBy('name')
      .orderBy('id')
      .execute();
  }

  async members(companyId: string): Promise<User[]> {
    const rows = await this.sql
      .selectFrom('company_members')
      .innerJoin('users', 'users.id', 'company_members.user_id')
      .selectAll('users')
      .where('company_id', '=', companyId)
      .orderBy((row) => row.fn.coalesce('email_key', 'shared_email_key', 'users.id'))
      .execute();
    return rows.map(toUser);
  }

  async addMember(companyId: string, userId: string): Promise<void> {
    await this.sql
      .insertInto('company_members')
      .values({ company_id: companyId, user_id: userId })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  async removeMember(companyId: string, userId: string): Promise<void> {
    await this.sql
      .deleteFrom('company_members')
      .where('company_id', '=', companyId)
      .where('user_id', '=', userId)
      .execute();
  }
}
