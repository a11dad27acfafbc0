import type { Selectable } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { ARGUMENT, type Query } from '../prepared.js';
import type { Tables } from '../tables.js';

/** A scope that the operator defined for their own APIs. */
export interface OperatorScope {
  name: string;
  description: string;
  /** By language tag. */
  descriptions: Record<string, string>;
  /** Whether a user grants it, or a client holds it on its own behalf. */
  subject: 'user' | 'client';
  /** The names of the account's claims that it releases. */
  claims: string[];
}

type ScopeRow = Selectable<Tables['scopes']>;

function toScope(row: ScopeRow): OperatorScope {
  return { ...row, claims: row.claims?.split(' ') ?? [], descriptions: JSON.parse(row.descriptions ?? '{}') };
}

const byName: Query<ScopeRow> = (sql) => sql.selectFrom('scopes').selectAll().where('name', '=', ARGUMENT);

export class ScopeStore extends AggregateStore {
  async findAll(names: string[]): Promise<OperatorScope[]> {
    const found = await Promise.all(names.map((name) => this.read(byName, name)));
    return found.filter((scope) => scope !== undefined).map(toScope);
  }

  async save({ name, description, descriptions, subject, claims }: OperatorScope): Promise<void> {
    const editable = {
      description,
      subject,
      claims: claims.join(' ') || null,
      descriptions: JSON.stringify(descriptions),
    };
    await this.sql
      .insertInto('scopes')
      .values({ name, ...editable })
      .onConflict((conflict) => conflict.column('name').doUpdateSet(editable))
      .execute();
  }

  async all(): Promise<OperatorScope[]> {
    return (await this.sql.selectFrom('scopes').selectAll().orderBy('name').execute()).map(toScope);
  }

  async remove(name: string): Promise<void> {
    await this.sql.deleteFrom('scopes').where('name', '=', name).execute();
  }
}
