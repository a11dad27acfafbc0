import { AggregateStore } from './aggregate.js';
import type { ClientSettings } from './clients.js';
import { ARGUMENT, type Query } from './prepared.js';
import { type SignInMethod, type Switch, splitScope } from './tables.js';
import type { Profile } from './users.js';

/** One login of one user at one client. It has no row: its code and its tokens carry it. */
export interface Grant {
  id: string;
  authorizationId: string;
  clientRef: string;
  scopes: string[];
  /** When and how the user signed in for it. */
  signedInAt: number;
  method: SignInMethod;
}

/** What the database says today about a grant that still stands. */
export interface GrantStanding {
  userId: string;
  accountId: string;
  profile: Profile;
  emailVerified: boolean;
  accessGeneration: number;
  clientId: string;
  /** Parsed on demand, since most token checks do not need them. */
  clientSettings(): ClientSettings;
  applicationId: string;
  companyId: string;
  consentedScopes: string[];
  allowedScopes: string[];
}

interface StandingRow {
  user_id: string;
  external_id: string | null;
  email: string;
  name: string;
  postal_code: string | null;
  email_verified: Switch;
  access_generation: number;
  client_id: string;
  settings: string;
  application_id: string;
  company_id: string;
  consented_scope: string;
  allowed_scope: string;
}

const standing: Query<StandingRow> = (sql) =>
  sql
    .selectFrom('authorizations')
    .innerJoin('users', 'users.id', 'authorizations.user_id')
    .innerJoin('applications', 'applications.id', 'authorizations.application_id')
    .innerJoin('clients', 'clients.application_id', 'applications.id')
    .leftJoin('revoked_grants', (join) =>
      join.onRef('revoked_grants.authorization_id', '=', 'authorizations.id').on('revoked_grants.id', '=', ARGUMENT),
    )
    .select([
      'authorizations.user_id',
      'users.external_id',
      'users.email',
      'users.name',
      'users.postal_code',
      'users.email_verified',
      'users.access_generation',
      'clients.id as client_id',
      'clients.settings',
      'authorizations.application_id',
      'applications.company_id',
      'authorizations.scope as consented_scope',
      'applications.scope as allowed_scope',
    ])
    .where('authorizations.id', '=', ARGUMENT)
    .where('clients.ref', '=', ARGUMENT)
    .where('revoked_grants.id', 'is', null)
    .where('users.disabled_at', 'is', null)
    .where('applications.suspended_at', 'is', null);

export class GrantStore extends AggregateStore {
  /** The one read behind every token check. Undefined once anything that the grant rests on is gone. */
  async findStanding(grant: Grant): Promise<GrantStanding | undefined> {
    const row = await this.read(standing, grant.id, grant.authorizationId, grant.clientRef);
    return (
      row && {
        userId: row.user_id,
        accountId: row.external_id ?? row.user_id,
        profile: { email: row.email, name: row.name, postalCode: row.postal_code },
        emailVerified: row.email_verified === 1,
        accessGeneration: row.access_generation,
        clientId: row.client_id,
        clientSettings: () => JSON.parse(row.settings) as ClientSettings,
        applicationId: row.application_id,
        companyId: row.company_id,
        consentedScopes: splitScope(row.consented_scope),
        allowedScopes: splitScope(row.allowed_scope),
      }
    );
  }

  /** Does nothing when the grant is revoked already, or its authorization is gone. */
  async revoke(grant: Grant): Promise<void> {
    await this.sql
      .insertInto('revoked_grants')
      .columns(['authorization_id', 'id'])
      .expression((query) =>
        query
          .selectFrom('authorizations')
          .select(['authorizations.id', query.val(grant.id).as('grant_id')])
          .where('authorizations.id', '=', grant.authorizationId),
      )
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}
