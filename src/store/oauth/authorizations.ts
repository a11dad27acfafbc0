import { AggregateStore } from '../aggregate.js';
import { type Application, applicationColumns, toApplication } from '../apps/applications.js';
import { atomically } from '../database.js';
import { skippingHeldRows } from '../engines.js';
import { ARGUMENT, type Query } from '../prepared.js';
import { splitScope } from '../tables.js';

/** All that one user has allowed one application. Deleting it ends every token issued under it. */
export interface Authorization {
  id: string;
  userId: string;
  applicationId: string;
  scopes: string[];
  /** The ids of the APIs that a consent page has named. */
  apis: string[];
  /** The scopes that the application last asked for as optional. */
  optionalScopes?: string[];
  /** Stored with a new one. The sweep adds it where it is left out. */
  userKey?: string;
}

export interface ConnectedApp {
  authorizationId: string;
  application: Application;
  scopes: string[];
  optionalScopes: string[];
  since: number;
  /** As far as it is saved, in days since the epoch. */
  usedDay: number | null;
}

export interface RemovedAuthorization {
  id: string;
  user: { id: string; accountId: string };
  applicationId: string;
  companyId: string;
  madeAt: number;
  usedDay: number | null;
}

const ofUserAndApp: Query<{ id: string; scope: string; apis: string | null; optional_scope: string | null }> = (sql) =>
  sql
    .selectFrom('authorizations')
    .select(['id', 'scope', 'apis', 'optional_scope'])
    .where('user_id', '=', ARGUMENT)
    .where('application_id', '=', ARGUMENT);

export class AuthorizationStore extends AggregateStore {
  async find(userId: string, applicationId: string): Promise<Authorization | undefined> {
    const row = await this.read(ofUserAndApp, userId, applicationId);
    return (
      row && {
        id: row.id,
        userId,
        applicationId,
        scopes: splitScope(row.scope),
        apis: splitScope(row.apis ?? ''),
        optionalScopes: splitScope(row.optional_scope ?? ''),
      }
    );
  }

  /** Creates the authorization, or adds its scopes to the one that exists. Returns the id of the one that holds. */
  extend(authorization: Authorization, now: number): Promise<string> {
    return atomically(this.sql, async (sql) => {
      // The empty update locks an existing row and returns it, so simultaneous consents add up.
      const row = await sql
        .insertInto('authorizations')
        .values({
          id: authorization.id,
          user_id: authorization.userId,
          application_id: authorization.applicationId,
          scope: authorization.scopes.join(' '),
          apis: authorization.apis.join(' ') || null,
          user_key: authorization.userKey ?? null,
          created_at: now,
        })
        .onConflict((conflict) =>
          conflict
            .columns(['user_id', 'application_id'])
            .doUpdateSet((row) => ({ scope: row.ref('authorizations.scope') })),
        )
        .returning(['id', 'scope', 'apis'])
        .executeTakeFirstOrThrow();
      const joined = (held: string | null, added: string[]): string =>
        [...new Set([...splitScope(held ?? ''), ...added])].join(' ');
      const [scope, apis] = [joined(row.scope, authorization.scopes), joined(row.apis, authorization.apis) || null];
      if (scope !== row.scope || apis !== row.apis)
        await sql.updateTable('authorizations').set({ scope, apis }).where('id', '=', row.id).execute();
      return row.id;
    });
  }

  async narrow(id: string, scopes: string[], now: number): Promise<void> {
    await this.sql
      .updateTable('authorizations')
      .set({ scope: scopes.join(' '), withdrawn_at: now })
      .where('id', '=', id)
      .execute();
  }

  async setOptionalScopes(id: string, scopes: string[]): Promise<void> {
    await this.sql
      .updateTable('authorizations')
      .set({ optional_scope: scopes.join(' ') || null })
      .where('id', '=', id)
      .execute();
  }

  /** Never moves a day back. Returns the ids whose rows were held by someone else, and so are still to do. */
  async noteUse(ids: string[], day: number): Promise<string[]> {
    const behind = this.sql
      .selectFrom('authorizations')
      .select('id')
      .where('id', 'in', ids)
      .where((row) => row.or([row('used_day', 'is', null), row('used_day', '<', day)]));
    const { numUpdatedRows } = await this.sql
      .updateTable('authorizations')
      .set({ used_day: day })
      .where('id', 'in', behind.modifyEnd(skippingHeldRows(this.sql)))
      .executeTakeFirst();
    return Number(numUpdatedRows) === ids.length ? [] : (await behind.execute()).map(({ id }) => id);
  }

  /** Newest first. */
  async allOf(userId: string): Promise<ConnectedApp[]> {
    const rows = await this.sql
      .selectFrom('authorizations')
      .innerJoin('applications', 'applications.id', 'authorizations.application_id')
      .innerJoin('companies', 'companies.id', 'applications.company_id')
      .select([
        ...applicationColumns,
        'authorizations.id as authorization_id',
        'authorizations.scope',
        'authorizations.optional_scope',
        'authorizations.used_day',
        'authorizations.created_at',
      ])
      .where('user_id', '=', userId)
      .orderBy('authorizations.created_at', 'desc')
      .execute();
    return rows.map((row) => ({
      authorizationId: row.authorization_id,
      application: toApplication(row),
      scopes: splitScope(row.scope),
      optionalScopes: splitScope(row.optional_scope ?? ''),
      since: row.created_at,
      usedDay: row.used_day,
    }));
  }

  /** Removes one application's authorization, or all of the user's, and returns them. */
  remove(userId: string, applicationId?: string): Promise<RemovedAuthorization[]> {
    return this.#remove({ userIds: [userId], applicationId });
  }

  /** Removes up to `limit` of one application's, and returns them. */
  removeSome(applicationId: string, limit: number): Promise<RemovedAuthorization[]> {
    return this.#remove({ applicationId, limit });
  }

  removeSomeOfUsers(userIds: string[], limit: number): Promise<RemovedAuthorization[]> {
    return this.#remove({ userIds, limit });
  }

  async #remove({
    userIds,
    applicationId,
    limit,
  }: {
    userIds?: string[];
    applicationId?: string;
    limit?: number;
  }): Promise<RemovedAuthorization[]> {
    let chosen = this.sql
      .selectFrom('authorizations')
      .select(['id', 'user_id', 'application_id', 'used_day', 'created_at'])
      // No joins: PostgreSQL would merge them from the first user on, at each step of a long deletion.
      .select(({ selectFrom }) => [
        selectFrom('users').select('external_id').whereRef('users.id', '=', 'user_id').as('external_id'),
        selectFrom('applications')
          .select('company_id')
          .whereRef('applications.id', '=', 'application_id')
          .$asScalar()
          .$notNull()
          .as('company_id'),
      ]);
    if (userIds) chosen = chosen.where('user_id', 'in', userIds);
    if (userIds && applicationId !== undefined) chosen = chosen.where('application_id', '=', applicationId);
    // Only the index gives this order. Any other way would pass over all the rows that earlier steps have deleted.
    else if (applicationId !== undefined)
      chosen = chosen
        .where((row) => row.between('application_id', applicationId, applicationId))
        .orderBy('application_id');
    const rows = await (limit === undefined ? chosen : chosen.limit(limit)).execute();
    if (rows.length === 0) return [];
    const ids = rows.map(({ id }) => id);
    await this.sql.deleteFrom('authorizations').where('id', 'in', ids).execute();
    return rows.map((row) => ({
      id: row.id,
      user: { id: row.user_id, accountId: row.external_id ?? row.user_id },
      applicationId: row.application_id,
      companyId: row.company_id,
      madeAt: row.created_at,
      usedDay: row.used_day,
    }));
  }
}
