import { sql as raw } from 'kysely';
import { titleKeyOf } from '../accounts/name-keys.js';
import { AggregateStore } from '../aggregate.js';
import { atomically } from '../database.js';
import { type Switch, splitScope, switchOrSame } from '../tables.js';

export interface ApplicationDetails {
  id: string;
  companyId: string;
  name: string;
  description: string;
  privacyUrl: string;
  /** A sentence of its own for the consent page, or ''. */
  consentNote: string;
  /** The operator's scopes that this application may ask for. */
  allowedScopes: string[];
  selfRegistered?: SelfRegistration;
}

/** How a logo is shown: its size in CSS pixels, and a hash that changes with its content. */
export interface LogoInfo {
  version: string;
  width: number;
  height: number;
}

/** What only the operator may say of an application. */
export interface ApplicationMarks {
  /** The operator's own, which needs no consent. */
  firstParty: boolean;
  verified: boolean;
  seeded: boolean;
  /** Empty where everyone may use it. */
  allowedGroups: string[];
  /** The token and profile calls that it may make in a minute, or null for any number. */
  rate: number | null;
}

/** By a metadata document at its client id, or by RFC 7591. */
export type SelfRegistration = 'document' | 'request';

export interface Application extends ApplicationDetails, ApplicationMarks {
  logo: LogoInfo | undefined;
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
  'applications.logo',
  'applications.self_registered',
  'applications.consent_note',
  'applications.allowed_groups',
  'applications.first_party',
  'applications.verified',
  'applications.seeded',
  'applications.rate',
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
  logo: string | null;
  self_registered: SelfRegistration | null;
  consent_note: string | null;
  allowed_groups: string | null;
  first_party: Switch;
  verified: Switch;
  seeded: Switch;
  rate: number | null;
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
    logo: row.logo === null ? undefined : (JSON.parse(row.logo) as LogoInfo),
    suspended: row.suspended_at !== null,
    selfRegistered: row.self_registered ?? undefined,
    consentNote: row.consent_note ?? '',
    allowedGroups: row.allowed_groups === null ? [] : JSON.parse(row.allowed_groups),
    firstParty: row.first_party === 1,
    verified: row.verified === 1,
    seeded: row.seeded === 1,
    rate: row.rate,
  };
}

export class ApplicationStore extends AggregateStore {
  async find(id: string): Promise<Application | undefined> {
    return (await this.#findBy('applications.id', id))[0];
  }

  allOf(companyId: string): Promise<Application[]> {
    return this.#findBy('applications.company_id', companyId);
  }

  /** Those of the ids that an application has. */
  async existing(ids: string[]): Promise<string[]> {
    return (await this.sql.selectFrom('applications').select('id').where('id', 'in', ids).execute()).map(
      ({ id }) => id,
    );
  }

  /** Those that the operator vouches for. */
  vouchedNames(): Promise<{ id: string; name: string }[]> {
    return this.sql
      .selectFrom('applications')
      .select(['id', 'name'])
      .where(raw<boolean>`verified + seeded + first_party > 0`)
      .execute();
  }

  all(): Promise<Application[]> {
    return this.#findBy();
  }

  /** Makes other transactions that lock or change this application wait for the current one. */
  async lock(id: string): Promise<void> {
    await this.sql
      .updateTable('applications')
      .set((row) => ({ created_at: row.ref('created_at') }))
      .where('id', '=', id)
      .execute();
  }

  /** One that is being deleted stays suspended. */
  async setSuspendedAt(id: string, time: number | null): Promise<void> {
    await this.sql
      .updateTable('applications')
      .set({ suspended_at: time })
      .where('id', '=', id)
      .where('deleted_at', 'is', null)
      .execute();
  }

  async markForDeletion(id: string, now: number): Promise<void> {
    await this.sql
      .updateTable('applications')
      .set({ suspended_at: now, deleted_at: now })
      .where('id', '=', id)
      .execute();
  }

  async beingDeleted(): Promise<string[]> {
    return (await this.sql.selectFrom('applications').select('id').where('deleted_at', 'is not', null).execute()).map(
      ({ id }) => id,
    );
  }

  async isBeingDeleted(id: string): Promise<boolean> {
    return (await this.beingDeleted()).includes(id);
  }

  async mark(
    id: string,
    { firstParty, verified, seeded, allowedGroups, rate }: Partial<ApplicationMarks>,
  ): Promise<void> {
    await this.sql
      .updateTable('applications')
      .set({
        first_party: switchOrSame(firstParty),
        verified: switchOrSame(verified),
        seeded: switchOrSame(seeded),
        rate,
        allowed_groups: allowedGroups && (allowedGroups.length > 0 ? JSON.stringify(allowedGroups) : null),
      })
      .where('id', '=', id)
      .execute();
  }

  /** An application never changes company, since its users' ids depend on it. */
  async save(application: ApplicationDetails, now: number): Promise<void> {
    const editable = {
      name: application.name,
      name_key: titleKeyOf(application.name),
      description: application.description,
      privacy_url: application.privacyUrl,
      consent_note: application.consentNote || null,
      scope: application.allowedScopes.join(' '),
    };
    await this.sql
      .insertInto('applications')
      .values({
        id: application.id,
        company_id: application.companyId,
        self_registered: application.selfRegistered ?? null,
        created_at: now,
        ...editable,
      })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(editable))
      .execute();
  }

  /** Its clients, authorizations, logo and metrics go with it. */
  async remove(id: string): Promise<void> {
    await this.sql.deleteFrom('applications').where('id', '=', id).execute();
  }

  /** Undefined removes the logo. */
  setLogo(id: string, logo: { info: LogoInfo; png: Buffer } | undefined): Promise<void> {
    return atomically(this.sql, async (sql) => {
      await sql
        .updateTable('applications')
        .set({ logo: logo ? JSON.stringify(logo.info) : null })
        .where('id', '=', id)
        .execute();
      await sql.deleteFrom('logos').where('application_id', '=', id).execute();
      if (logo)
        await sql
          .insertInto('logos')
          .values({ application_id: id, png_base64: logo.png.toString('base64') })
          .execute();
    });
  }

  async findLogo(id: string): Promise<Buffer | undefined> {
    const row = await this.sql
      .selectFrom('logos')
      .select('png_base64')
      .where('application_id', '=', id)
      .executeTakeFirst();
    return row && Buffer.from(row.png_base64, 'base64');
  }

  async #findBy(column?: 'applications.id' | 'applications.company_id', value: string = ''): Promise<Application[]> {
    const all = this.sql
      .selectFrom('applications')
      .innerJoin('companies', 'companies.id', 'applications.company_id')
      .select(applicationColumns)
      .orderBy('applications.name');
    return (await (column ? all.where(column, '=', value) : all).execute()).map(toApplication);
  }
}
