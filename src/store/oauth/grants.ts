import type { Profile } from '../accounts/users.js';
import { AggregateStore } from '../aggregate.js';
import type { ClientSettings } from '../apps/clients.js';
import { atomically } from '../database.js';
import { ARGUMENT, type Query } from '../prepared.js';
import { type GrantEnd, type SignInMethod, type Switch, splitScope } from '../tables.js';
import { entryOf, readEntry, shortIdOf } from './revocation-list.js';

/** One login of one user at one client. It has no row: its code and its tokens carry it. */
export interface Grant {
  id: string;
  authorizationId: string;
  clientRef: string;
  scopes: string[];
  /** When and how the user signed in for it. */
  signedInAt: number;
  method: SignInMethod;
  /** RFC 8176 values, for a sign-in elsewhere. */
  amr?: string[];
  /** The ids of the APIs that it is for, if any. Its next access token is for the first, unless another is named. */
  apis?: string[];
  /** The browser's sign-in that it came from, for its ID tokens. A device has none. */
  sid?: string;
}

/** What the database says today about a grant that still stands. */
export interface GrantStanding {
  userId: string;
  accountId: string;
  profile: Profile;
  /** These two are JSON, or null where there is none. */
  claims: string | null;
  allowedGroups: string | null;
  emailVerified: boolean;
  accessGeneration: number;
  clientId: string;
  /** Parsed on demand, since most token checks do not need them. */
  clientSettings(): ClientSettings;
  isSelfRegistered: boolean;
  applicationId: string;
  companyId: string;
  rate: number | null;
  consentedScopes: string[];
  allowedScopes: string[];
  /** Tokens issued before this are revoked, whatever their grant. */
  tokensEndedUntil: number;
  /** The last day on which the authorization is known to have been used. */
  usedDay: number | null;
}

interface StandingRow {
  user_id: string;
  external_id: string | null;
  email: string | null;
  name: string | null;
  claims: string | null;
  allowed_groups: string | null;
  postal_code: string | null;
  email_verified: Switch;
  access_generation: number;
  client_id: string;
  settings: string;
  application_id: string;
  company_id: string;
  rate: number | null;
  consented_scope: string;
  allowed_scope: string;
  old_revocations: string | null;
  tokens_ended_until: number | null;
  used_day: number | null;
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
      'users.claims',
      'applications.allowed_groups',
      'users.postal_code',
      'users.email_verified',
      'users.access_generation',
      'clients.id as client_id',
      'clients.settings',
      'authorizations.application_id',
      'applications.company_id',
      'applications.rate',
      'authorizations.scope as consented_scope',
      'applications.scope as allowed_scope',
      'authorizations.old_revocations',
      'authorizations.tokens_ended_until',
      'authorizations.used_day',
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
    if (row?.old_revocations?.includes(shortIdOf(grant.id))) return undefined;
    return (
      row && {
        userId: row.user_id,
        accountId: row.external_id ?? row.user_id,
        profile: { email: row.email, name: row.name, postalCode: row.postal_code },
        claims: row.claims,
        allowedGroups: row.allowed_groups,
        emailVerified: row.email_verified === 1,
        accessGeneration: row.access_generation,
        clientId: row.client_id,
        clientSettings: () => JSON.parse(row.settings) as ClientSettings,
        // Within a JSON text, a quote is escaped, so only the key matches.
        isSelfRegistered: row.settings.includes('"selfRegistered":'),
        applicationId: row.application_id,
        companyId: row.company_id,
        rate: row.rate,
        consentedScopes: splitScope(row.consented_scope),
        allowedScopes: splitScope(row.allowed_scope),
        tokensEndedUntil: row.tokens_ended_until ?? 0,
        usedDay: row.used_day,
      }
    );
  }

  /** Does nothing when the grant is revoked already, or its authorization is gone. */
  async revoke(grant: Grant, cause: GrantEnd, now: number): Promise<void> {
    await this.sql
      .insertInto('revoked_grants')
      .columns(['authorization_id', 'id', 'revoked_at', 'cause'])
      .expression((query) =>
        query
          .selectFrom('authorizations')
          .select([
            'authorizations.id',
            query.val(grant.id).as('grant_id'),
            query.cast(query.val(now), 'bigint').as('revoked_at'),
            query.val(cause).as('cause'),
          ])
          .where('authorizations.id', '=', grant.authorizationId),
      )
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  /**
   * Moves up to `limit` revocations from before `time` out of their rows, into a list on their authorization, and says
   * how many. A list holds the newest `kept`. For those that fall off it, the tokens issued until then are ended.
   */
  foldRevocations(time: number, kept: number, limit: number): Promise<number> {
    return atomically(this.sql, async (sql) => {
      await this.takeLock(sql, 'revocations');
      const due = await sql
        .selectFrom('revoked_grants')
        .selectAll()
        .where('revoked_at', '<=', time)
        .orderBy('revoked_at')
        .limit(limit)
        .execute();
      for (const id of new Set(due.map((row) => row.authorization_id))) {
        const own = due.filter((row) => row.authorization_id === id);
        const row = await sql
          .selectFrom('authorizations')
          .select(['old_revocations', 'tokens_ended_until'])
          .where('id', '=', id)
          .executeTakeFirst();
        const list = [
          ...(row?.old_revocations?.split(' ') ?? []),
          ...own.map((revoked) => entryOf(revoked.id, { cause: revoked.cause ?? 'revoked', at: revoked.revoked_at })),
        ];
        const fallen = list.slice(0, -kept).map((entry) => readEntry(entry).noTokenAfter);
        await sql
          .updateTable('authorizations')
          .set({
            old_revocations: list.slice(-kept).join(' '),
            tokens_ended_until: Math.max(row?.tokens_ended_until ?? 0, ...fallen) || null,
          })
          .where('id', '=', id)
          .execute();
        await sql
          .deleteFrom('revoked_grants')
          .where('authorization_id', '=', id)
          .where(
            'id',
            'in',
            own.map((revoked) => revoked.id),
          )
          .execute();
      }
      return due.length;
    });
  }
}
