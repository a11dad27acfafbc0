import { ARGUMENT, type Database, type PreparedRead, type Sql } from './database.js';
import { splitScope } from './tables.js';
import type { Profile } from './users.js';

/** One login of one user at one client. It has no row: its code and its tokens carry it. */
export interface Grant {
  id: string;
  authorizationId: string;
  clientRef: string;
  scopes: string[];
}

/** What the database says today about a grant that still stands. */
export interface GrantStanding {
  userId: string;
  profile: Profile;
  clientId: string;
  applicationId: string;
  companyId: string;
  consentedScopes: string[];
  allowedScopes: string[];
}

interface StandingRow {
  user_id: string;
  email: string;
  name: string;
  postal_code: string | null;
  client_id: string;
  application_id: string;
  company_id: string;
  consented_scope: string;
  allowed_scope: string;
}

export class GrantStore {
  readonly #sql: Sql;
  readonly #standing: PreparedRead<StandingRow>;

  constructor(database: Database) {
    this.#sql = database.sql;
    this.#standing = database.prepare((sql) =>
      sql
        .selectFrom('authorizations')
        .innerJoin('users', 'users.id', 'authorizations.user_id')
        .innerJoin('applications', 'applications.id', 'authorizations.application_id')
        .innerJoin('clients', 'clients.application_id', 'applications.id')
        .leftJoin('revoked_grants', (join) =>
          join
            .onRef('revoked_grants.authorization_id', '=', 'authorizations.id')
            .on('revoked_grants.id', '=', ARGUMENT),
        )
        .select([
          'authorizations.user_id',
          'users.email',
          'users.name',
          'users.postal_code',
          'clients.id as client_id',
          'authorizations.application_id',
          'applications.company_id',
          'authorizations.scope as consented_scope',
          'applications.scope as allowed_scope',
        ])
        .where('authorizations.id', '=', ARGUMENT)
        .where('clients.ref', '=', ARGUMENT)
        .where('revoked_grants.id', 'is', null)
        .where('users.disabled_at', 'is', null)
        .where('applications.suspended_at', 'is', null),
    );
  }

  /** The one read behind every token check. Undefined once anything that the grant rests on is gone. */
  async findStanding(grant: Grant): Promise<GrantStanding | undefined> {
    const row = await this.#standing(grant.id, grant.authorizationId, grant.clientRef);
    return (
      row && {
        userId: row.user_id,
        profile: { email: row.email, name: row.name, postalCode: row.postal_code },
        clientId: row.client_id,
        applicationId: row.application_id,
        companyId: row.company_id,
        consentedScopes: splitScope(row.consented_scope),
        allowedScopes: splitScope(row.allowed_scope),
      }
    );
  }

  /** Does nothing when the grant is revoked already, or its authorization is gone. */
  async revoke(grant: Grant): Promise<void> {
    await this.#sql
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
