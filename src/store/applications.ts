import type { Database, Sql } from './database.js';
import { splitScope } from './tables.js';

export interface ApplicationDetails {
  id: string;
  companyId: string;
  name: string;
  description: string;
  privacyUrl: string;
  /** The operator's scopes that this application may ask for. */
  allowedScopes: string[];
}

export interface Application extends ApplicationDetails {
  companyName: string;
  suspended: boolean;
}

/** The columns that `toApplication` needs, from `applications` joined with `companies`. */
export const applicationColumns = [
  'applications.id as application_id',
  'applications.company_id',
  'applications.name',
  'applications.description',
  'applications.privacy_url',
  'applications.scope as allowed_scope',
  'applications.suspended_at',
  'companies.name as company_name',
] as const;

export interface ApplicationRow {
  application_id: string;
  company_id: string;
  name: string;
  description: string;
  privacy_url: string;
  allowed_scope: string;
  suspended_at: number | null;
  company_name: string;
}

export function toApplication(row: ApplicationRow): Application {
  return {
    id: row.application_id,
    companyId: row.company_id,
    companyName: row.company_name,
    name: row.name,
    description: row.description,
    privacyUrl: row.privacy_url,
    allowedScopes: splitScope(row.allowed_scope),
    suspended: row.suspended_at !== null,
  };
}

export class ApplicationStore {
  readonly #sql: Sql;

  constructor(database: Database) {
    this.#sql = database.sql;
  }

  async find(id: string): Promise<Application | undefined> {
    const row = await this.#sql
      .selectFrom('applications')
      .innerJoin('companies', 'companies.id', 'applications.company_id')
      .select(applicationColumns)
      .where('applications.id', '=', id)
      .executeTakeFirst();
    return row && toApplication(row);
  }

  /** An application never changes company, since its users' ids depend on it. */
  async save(application: ApplicationDetails, now: number): Promise<void> {
    const editable = {
      name: application.name,
      description: application.description,
      privacy_url: application.privacyUrl,
      scope: application.allowedScopes.join(' '),
    };
    await this.#sql
      .insertInto('applications')
      .values({ id: application.id, company_id: application.companyId, created_at: now, ...editable })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(editable))
      .execute();
  }
}
