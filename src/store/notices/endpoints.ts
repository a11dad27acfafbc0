import type { Selectable, SelectQueryBuilder } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { splitScope, type Tables } from '../tables.js';

type Row = Selectable<Tables['notice_endpoints']>;

export type OffCause = NonNullable<Row['off_cause']>;

/** Where an application, or the operator, is told what happens to accounts. */
export interface NoticeEndpoint {
  id: string;
  /** Null for one of the operator's. */
  applicationId: string | null;
  url: string;
  sealedSecret: string;
  oldSecret: { sealed: string; expiresAt: number } | undefined;
  /** Since when every try has failed. */
  failingSince: number | null;
  off: { at: number; cause: OffCause } | undefined;
  createdAt: number;
}

/** The endpoint of an application that a user has connected, with what they have allowed it. */
export interface Listener {
  endpoint: NoticeEndpoint;
  consentedScopes: string[];
  allowedScopes: string[];
  allowedGroups: string[];
}

function toEndpoint(row: Row): NoticeEndpoint {
  const { sealed_old_secret: sealed, old_secret_expires_at: expiresAt, off_at: at, off_cause: cause } = row;
  return {
    id: row.id,
    applicationId: row.application_id,
    url: row.url,
    sealedSecret: row.sealed_secret,
    oldSecret: sealed !== null && expiresAt !== null ? { sealed, expiresAt } : undefined,
    failingSince: row.failing_since,
    off: at !== null && cause !== null ? { at, cause } : undefined,
    createdAt: row.created_at,
  };
}

export class NoticeEndpointStore extends AggregateStore {
  async find(id: string): Promise<NoticeEndpoint | undefined> {
    return (await this.#all().where('id', '=', id).execute()).map(toEndpoint)[0];
  }

  async ofApplication(id: string): Promise<NoticeEndpoint | undefined> {
    return (await this.#all().where('application_id', '=', id).execute()).map(toEndpoint)[0];
  }

  /** By the application's id. */
  async ofApplications(ids: string[]): Promise<Map<string | null, NoticeEndpoint>> {
    const rows =
      ids.length > 0
        ? await this.#all()
            .where('application_id', 'in', [...new Set(ids)])
            .execute()
        : [];
    return new Map(rows.map((row) => [row.application_id, toEndpoint(row)]));
  }

  /** Oldest first. */
  async ofOperator(): Promise<NoticeEndpoint[]> {
    const own = this.#all().where('application_id', 'is', null);
    return (await own.orderBy('created_at').orderBy('id').execute()).map(toEndpoint);
  }

  async listenersOf(userId: string): Promise<Listener[]> {
    const rows = await this.sql
      .selectFrom('authorizations')
      .innerJoin('notice_endpoints', 'notice_endpoints.application_id', 'authorizations.application_id')
      .innerJoin('applications', 'applications.id', 'authorizations.application_id')
      .selectAll('notice_endpoints')
      .select(['authorizations.scope as consented', 'applications.scope as allowed', 'applications.suspended_at'])
      .select('applications.allowed_groups')
      .where('authorizations.user_id', '=', userId)
      .execute();
    return rows.map((row) => ({
      endpoint: toEndpoint(row),
      // A suspended application may read nothing.
      consentedScopes: row.suspended_at === null ? splitScope(row.consented) : [],
      allowedScopes: splitScope(row.allowed),
      allowedGroups: JSON.parse(row.allowed_groups ?? '[]'),
    }));
  }

  /** Whether it is failing or off is kept apart from this. */
  async save({ id, applicationId, url, sealedSecret, oldSecret, createdAt }: NoticeEndpoint): Promise<void> {
    const editable = {
      url,
      sealed_secret: sealedSecret,
      sealed_old_secret: oldSecret?.sealed ?? null,
      old_secret_expires_at: oldSecret?.expiresAt ?? null,
    };
    await this.sql
      .insertInto('notice_endpoints')
      .values({ id, application_id: applicationId, created_at: createdAt, ...editable })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(editable))
      .execute();
  }

  async setFailingSince(id: string, time: number | null): Promise<void> {
    await this.sql.updateTable('notice_endpoints').set({ failing_since: time }).where('id', '=', id).execute();
  }

  /** True for one caller only, and for none once the endpoint has another URL. */
  async switchOff({ id, url }: NoticeEndpoint, cause: OffCause, now: number): Promise<boolean> {
    const result = await this.sql
      .updateTable('notice_endpoints')
      .set({ off_at: now, off_cause: cause })
      .where('id', '=', id)
      .where('url', '=', url)
      .where('off_at', 'is', null)
      .executeTakeFirst();
    return result.numUpdatedRows === 1n;
  }

  async switchOn(id: string): Promise<void> {
    const fresh = { off_at: null, off_cause: null, failing_since: null };
    await this.sql.updateTable('notice_endpoints').set(fresh).where('id', '=', id).execute();
  }

  async remove(id: string): Promise<void> {
    await this.sql.deleteFrom('notice_endpoints').where('id', '=', id).execute();
  }

  #all(): SelectQueryBuilder<Tables, 'notice_endpoints', Row> {
    return this.sql.selectFrom('notice_endpoints').selectAll();
  }
}
