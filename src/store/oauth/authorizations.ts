import { AggregateStore } from '../aggregate.js';
import { type Application, applicationColumns, toApplication } from '../apps/applications.js';
import { atomically } from '../database.js';
import { ARGUMENT, type Query } from '../prepared.js';
import { splitScope } from '../tables.js';

/** All that one user has allowed one application. Deleting it ends every token issued under it. */
export interface Authorization {
  id: string;
  userId: string;
  applicationId: string;
  scopes: string[];
}

export interface ConnectedApp {
  application: Application;
  scopes: string[];
  since: number;
}

const ofUserAndApp: Query<{ id: string; scope: string }> = (sql) =>
  sql
    .selectFrom('authorizations')
    .select(['id', 'scope'])
    .where('user_id', '=', ARGUMENT)
    .where('application_id', '=', ARGUMENT);

export class AuthorizationStore extends AggregateStore {
  async find(userId: string, applicationId: string): Promise<Authorization | undefined> {
    const row = await this.read(ofUserAndApp, userId, applicationId);
    return row && { id: row.id, userId, applicationId, scopes: splitScope(row.scope) };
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
          created_at: now,
        })
        .onConflict((conflict) =>
          conflict
            .columns(['user_id', 'application_id'])
            .doUpdateSet((row) => ({ scope: row.ref('authorizations.scope') })),
        )
        .returning(['id', 'scope'])
        .executeTakeFirstOrThrow();
      const scope = [...new Set([...splitScope(row.scope), ...authorization.scopes])].join(' ');
      if (scope !== row.scope)
        await sql.updateTable('authorizations').set({ scope }).where('id', '=', row.id).execute();
      return row.id;
    });
  }

  async setScopes(id: string, scopes: string[]): Promise<void> {
    await this.sql
      .updateTable('authorizations')
      .set({ scope: scopes.join(' ') })
      .where('id', '=', id)
      .execute();
  }

  /** Newest first. */
  async allOf(userId: string): Promise<ConnectedApp[]> {
    const rows = await this.sql
      .selectFrom('authorizations')
      .innerJoin('applications', 'applications.id', 'authorizations.application_id')
      .innerJoin('companies', 'companies.id', 'applications.company_id')
      .select([...applicationColumns, 'authorizations.scope', 'authorizations.created_at'])
      .where('user_id', '=', userId)
      .orderBy('authorizations.created_at', 'desc')
      .execute();
    return rows.map((row) => ({
      application: toApplication(row),
      scopes: splitScope(row.scope),
      since: row.created_at,
    }));
  }

  /** Removes one application's authorization, or all of the user's. Returns the ids of the applications. */
  async remove(userId: string, applicationId?: string): Promise<string[]> {
    const all = this.sql.deleteFrom('authorizations').where('user_id', '=', userId);
    const chosen = applicationId === undefined ? all : all.where('application_id', '=', applicationId);
    return (await chosen.returning('application_id').execute()).map((row) => row.application_id);
  }

  async removeAll(): Promise<void> {
    await this.sql.deleteFrom('authorizations').execute();
  }
}
