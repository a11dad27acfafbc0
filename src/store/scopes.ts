import type { Database, Sql } from './database.js';

/** A scope that the operator defined for their own APIs. */
export interface OperatorScope {
  name: string;
  description: string;
  /** Whether a user grants it, or a client holds it on its own behalf. */
  subject: 'user' | 'client';
}

export class ScopeStore {
  readonly #sql: Sql;

  constructor(database: Database) {
    this.#sql = database.sql;
  }

  async findAll(names: string[]): Promise<OperatorScope[]> {
    if (names.length === 0) return [];
    return this.#sql.selectFrom('scopes').selectAll().where('name', 'in', names).execute();
  }

  async save({ name, description, subject }: OperatorScope): Promise<void> {
    await this.#sql
      .insertInto('scopes')
      .values({ name, description, subject })
      .onConflict((conflict) => conflict.column('name').doUpdateSet({ description, subject }))
      .execute();
  }

  all(): Promise<OperatorScope[]> {
    return this.#sql.selectFrom('scopes').selectAll().orderBy('name').execute();
  }

  async remove(name: string): Promise<void> {
    await this.#sql.deleteFrom('scopes').where('name', '=', name).execute();
  }
}
