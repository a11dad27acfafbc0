import type { SelectQueryBuilder } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { splitScope, type Tables } from '../tables.js';

/** What goes with an application that registered itself. */
export interface Registration<Details = unknown> {
  applicationId: string;
  /** Those that it can be suspended by. */
  hosts: string[];
  details: Details;
}

export class RegistrationStore extends AggregateStore {
  async find<Details>(applicationId: string): Promise<Registration<Details> | undefined> {
    const row = await this.sql
      .selectFrom('registrations')
      .selectAll()
      .where('application_id', '=', applicationId)
      .executeTakeFirst();
    return row && { applicationId, hosts: splitScope(row.hosts), details: JSON.parse(row.details) };
  }

  /** `unused` counts only for a new one. */
  async save(
    { applicationId, hosts, details }: Registration,
    unused: { networkHash: string; expiresAt: number },
  ): Promise<void> {
    const editable = { hosts: hosts.join(' '), details: JSON.stringify(details) };
    await this.sql
      .insertInto('registrations')
      .values({
        application_id: applicationId,
        network_hash: unused.networkHash,
        expires_at: unused.expiresAt,
        ...editable,
      })
      .onConflict((conflict) => conflict.column('application_id').doUpdateSet(editable))
      .execute();
    await this.sql
      .updateTable('applications')
      .set({ hosts_key: editable.hosts || null })
      .where('id', '=', applicationId)
      .execute();
  }

  async setDetails(applicationId: string, details: unknown): Promise<void> {
    await this.sql
      .updateTable('registrations')
      .set({ details: JSON.stringify(details) })
      .where('application_id', '=', applicationId)
      .execute();
  }

  /** It counts as used from now on. Writes nothing unless it would have expired before `unlessAfter`. */
  async keepUntil(applicationId: string, expiresAt: number, unlessAfter: number): Promise<void> {
    await this.sql
      .updateTable('registrations')
      .set({ expires_at: expiresAt, network_hash: null })
      .where('application_id', '=', applicationId)
      .where('expires_at', '<', unlessAfter)
      .execute();
  }

  /** The ids of up to `limit` unused ones past the newest `kept`, of one network or of all. */
  async unusedPast(kept: number, limit: number, networkHash?: string): Promise<string[]> {
    const all = this.#ids()
      .where('network_hash', 'is not', null)
      .orderBy('expires_at', 'desc')
      .limit(limit)
      .offset(kept);
    const rows = await (networkHash === undefined ? all : all.where('network_hash', '=', networkHash)).execute();
    return rows.map((row) => row.application_id);
  }

  /** A used one that is suspended or verified stays, or its document would come back without that. */
  async expired(time: number, limit: number): Promise<string[]> {
    const rows = await this.#ids()
      .innerJoin('applications', 'applications.id', 'application_id')
      .where('expires_at', '<=', time)
      .where((row) => row.or([row('suspended_at', 'is', null), row('network_hash', 'is not', null)]))
      .where('verified', '=', 0)
      .limit(limit)
      .execute();
    return rows.map((row) => row.application_id);
  }

  /** Their clients and authorizations go with them, and so does a company that is left with no application. */
  async remove(applicationIds: string[]): Promise<void> {
    if (applicationIds.length === 0) return;
    const removed = await this.sql
      .deleteFrom('applications')
      .where('id', 'in', applicationIds)
      .returning('company_id')
      .execute();
    if (removed.length === 0) return;
    await this.sql
      .deleteFrom('companies')
      .where(
        'id',
        'in',
        removed.map((row) => row.company_id),
      )
      .where(({ not, exists, selectFrom }) =>
        not(exists(selectFrom('applications').select('id').whereRef('company_id', '=', 'companies.id'))),
      )
      .execute();
  }

  /** Those with a host that holds this text, for the caller to look at more closely. */
  async mentioning(text: string): Promise<(Omit<Registration, 'details'> & { suspendedAt: number | null })[]> {
    const rows = await this.#ids()
      .innerJoin('applications', 'applications.id', 'application_id')
      .select(['hosts', 'suspended_at'])
      .where('hosts', 'like', `%${text}%`)
      .execute();
    return rows.map((row) => ({
      applicationId: row.application_id,
      hosts: splitScope(row.hosts),
      suspendedAt: row.suspended_at,
    }));
  }

  suspendedHosts(): Promise<{ host: string; suspendedAt: number }[]> {
    return this.sql
      .selectFrom('suspended_hosts')
      .select(['host', 'suspended_at as suspendedAt'])
      .orderBy('host')
      .execute();
  }

  async setHostSuspendedAt(host: string, time: number | null): Promise<void> {
    await this.sql.deleteFrom('suspended_hosts').where('host', '=', host).execute();
    if (time !== null) await this.sql.insertInto('suspended_hosts').values({ host, suspended_at: time }).execute();
  }

  #ids(): SelectQueryBuilder<Tables, 'registrations', { application_id: string }> {
    return this.sql.selectFrom('registrations').select('application_id');
  }
}
