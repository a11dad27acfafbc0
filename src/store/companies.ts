import type { Database, Sql } from './database.js';

export interface Company {
  id: string;
  name: string;
}

export class CompanyStore {
  readonly #sql: Sql;

  constructor(database: Database) {
    this.#sql = database.sql;
  }

  find(id: string): Promise<Company | undefined> {
    return this.#sql.selectFrom('companies').select(['id', 'name']).where('id', '=', id).executeTakeFirst();
  }

  async save({ id, name }: Company, now: number): Promise<void> {
    await this.#sql
      .insertInto('companies')
      .values({ id, name, created_at: now })
      .onConflict((conflict) => conflict.column('id').doUpdateSet({ name }))
      .execute();
  }

  async memberIds(companyId: string): Promise<string[]> {
    const rows = await this.#sql
      .selectFrom('company_members')
      .select('user_id')
      .where('company_id', '=', companyId)
      .execute();
    return rows.map((row) => row.user_id);
  }

  async addMember(companyId: string, userId: string): Promise<void> {
    await this.#sql
      .insertInto('company_members')
      .values({ company_id: companyId, user_id: userId })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  async removeMember(companyId: string, userId: string): Promise<void> {
    await this.#sql
      .deleteFrom('company_members')
      .where('company_id', '=', companyId)
      .where('user_id', '=', userId)
      .execute();
  }
}
