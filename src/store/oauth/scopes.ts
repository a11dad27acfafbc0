import { AggregateStore } from '../aggregate.js';
import { ARGUMENT, type Query } from '../prepared.js';

/** A scope that the operator defined for their own APIs. */
export interface OperatorScope {
  name: string;
  description: string;
  /** Whether a user grants it, or a client holds it on its own behalf. */
  subject: 'user' | 'client';
}

const byName: Query<OperatorScope> = (sql) => sql.selectFrom('scopes').selectAll().where('name', '=', ARGUMENT);

export class ScopeStore extends AggregateStore {
  async findAll(names: string[]): Promise<OperatorScope[]> {
    const found = await Promise.all(names.map((name) => this.read(byName, name)));
    return found.filter((scope) => scope !== undefined);
  }

  async save({ name, description, subject }: OperatorScope): Promise<void> {
    await this.sql
      .insertInto('scopes')
      .values({ name, description, subject })
      .onConflict((conflict) => conflict.column('name').doUpdateSet({ description, subject }))
      .execute();
  }

  all(): Promise<OperatorScope[]> {
    return this.sql.selectFrom('scopes').selectAll().orderBy('name').execute();
  }

  async remove(name: string): Promise<void> {
    await this.sql.deleteFrom('scopes').where('name', '=', name).execute();
  }
}
