import { sql } from 'kysely';
import type { Claims } from '../accounts/users.js';
import { AggregateStore } from '../aggregate.js';
import { skippingHeldRows } from '../engines.js';
import { type ExpiryCause, type LinkEnd, splitScope } from '../tables.js';
import { type Revocation, readEntry, shortIdOf } from './revocation-list.js';

export interface EndedLink {
  authorizationId: string;
  applicationId: string;
  userKey: string;
  cause: LinkEnd;
  madeAt: number;
  usedDay: number | null;
  endedAt: number;
}

/** An authorization that is still there, with all that may keep its tokens from working. */
export interface PresentLink {
  authorizationId: string;
  scopes: string[];
  claims: Claims;
  madeAt: number;
  usedDay: number | null;
  withdrawnAt: number | null;
  disabledAt: number | null;
  expiry: { cause: ExpiryCause; at: number } | undefined;
  /** Entries of the revocation list. */
  oldRevocations: string[];
}

export interface LinkOwners {
  userId: string;
  applicationId: string;
  companyId: string;
}

const endedColumns = [
  'authorization_id as authorizationId',
  'application_id as applicationId',
  'user_key as userKey',
  'cause',
  'made_at as madeAt',
  'used_day as usedDay',
  'ended_at as endedAt',
] as const;

/** What explains a refused refresh, and what a developer's look-up shows. No token check reads any of it. */
export class LinkHistoryStore extends AggregateStore {
  /** Of each user and application, only the newest `kept` stay. */
  async addEnded(links: EndedLink[], life: number, kept: number): Promise<void> {
    if (links.length === 0) return;
    await this.sql
      .insertInto('ended_links')
      .values(
        links.map((link) => ({
          authorization_id: link.authorizationId,
          application_id: link.applicationId,
          user_key: link.userKey,
          cause: link.cause,
          made_at: link.madeAt,
          used_day: link.usedDay,
          ended_at: link.endedAt,
          expires_at: link.endedAt + life,
        })),
      )
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    const all = await this.sql
      .selectFrom('ended_links')
      .select(['authorization_id', 'user_key'])
      .where(
        'user_key',
        'in',
        links.map(({ userKey }) => userKey),
      )
      .orderBy('user_key')
      .orderBy('ended_at', 'desc')
      .orderBy('made_at', 'desc')
      .execute();
    const surplus = all
      .filter((row, index) => all[index - kept]?.user_key === row.user_key)
      .map((row) => row.authorization_id);
    if (surplus.length > 0) await this.sql.deleteFrom('ended_links').where('authorization_id', 'in', surplus).execute();
  }

  /** Newest first. */
  ended(by: 'authorization_id' | 'user_key', value: string, now: number): Promise<EndedLink[]> {
    return this.sql
      .selectFrom('ended_links')
      .select(endedColumns)
      .where(by, '=', value)
      .where('expires_at', '>', now)
      .orderBy('ended_at', 'desc')
      .orderBy('made_at', 'desc')
      .execute();
  }

  async present(by: 'id' | 'user_key', value: string): Promise<PresentLink | undefined> {
    const row = await this.sql
      .selectFrom('authorizations')
      .innerJoin('users', 'users.id', 'authorizations.user_id')
      .selectAll('authorizations')
      .select(['users.disabled_at', 'users.claims'])
      .where(`authorizations.${by}`, '=', value)
      .executeTakeFirst();
    return (
      row && {
        authorizationId: row.id,
        scopes: splitScope(row.scope),
        claims: JSON.parse(row.claims ?? '{}'),
        madeAt: row.created_at,
        usedDay: row.used_day,
        withdrawnAt: row.withdrawn_at,
        disabledAt: row.disabled_at,
        expiry:
          row.expiry_cause && row.expiry_seen_at ? { cause: row.expiry_cause, at: row.expiry_seen_at } : undefined,
        oldRevocations: splitScope(row.old_revocations ?? ''),
      }
    );
  }

  /** The first, since a grant that is in the list can be revoked again. */
  async revocationOf(link: PresentLink, grantId: string): Promise<Revocation | undefined> {
    const entry = link.oldRevocations.find((old) => old.startsWith(shortIdOf(grantId)));
    if (entry) return readEntry(entry);
    const row = await this.sql
      .selectFrom('revoked_grants')
      .select(['cause', 'revoked_at'])
      .where('authorization_id', '=', link.authorizationId)
      .where('id', '=', grantId)
      .executeTakeFirst();
    return row && { cause: row.cause ?? 'revoked', at: row.revoked_at };
  }

  /** Newest first. */
  async latestRevocations(link: PresentLink, limit: number): Promise<Revocation[]> {
    const rows = await this.sql
      .selectFrom('revoked_grants')
      .select(['cause', 'revoked_at'])
      .where('authorization_id', '=', link.authorizationId)
      .where('revoked_at', 'is not', null)
      .orderBy('revoked_at', 'desc')
      .limit(limit)
      .execute();
    return [
      ...rows.map((row) => ({ cause: row.cause ?? 'revoked', at: row.revoked_at })),
      ...link.oldRevocations.slice(-limit).reverse().map(readEntry),
    ].slice(0, limit);
  }

  async noteExpiry(authorizationId: string, cause: ExpiryCause, at: number): Promise<void> {
    await this.sql
      .updateTable('authorizations')
      .set({ expiry_cause: cause, expiry_seen_at: at })
      .where('id', '=', authorizationId)
      .execute();
  }

  /** Gives up to `limit` authorizations the key that they lack, and says how many got one. */
  async addUserKeys(limit: number, keyOf: (owners: LinkOwners) => string): Promise<number> {
    const rows = await this.sql
      .selectFrom('authorizations')
      .innerJoin('applications', 'applications.id', 'authorizations.application_id')
      .select(['authorizations.id', 'user_id as userId', 'application_id as applicationId', 'company_id as companyId'])
      .where('user_key', 'is', null)
      .limit(limit)
      .execute();
    if (rows.length === 0) return 0;
    const free = this.sql
      .selectFrom('authorizations')
      .select('id')
      .where(
        'id',
        'in',
        rows.map(({ id }) => id),
      )
      .modifyEnd(skippingHeldRows(this.sql));
    const cases = rows.map((row) => sql`when ${row.id} then ${keyOf(row)}`);
    const { numUpdatedRows } = await this.sql
      .updateTable('authorizations')
      .set({ user_key: sql`case id ${sql.join(cases, sql` `)} end` })
      .where('id', 'in', free)
      .executeTakeFirst();
    return Number(numUpdatedRows);
  }
}
