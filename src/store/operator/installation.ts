import { OutageError } from '../../platform/outage-error.js';
import { reasonOf } from '../../platform/setup-error.js';
import { AggregateStore } from '../aggregate.js';
import { refuseNewerFormat } from '../migrations/migrate.js';
import type { Query } from '../prepared.js';

const storedFormat: Query<{ format: number }> = (sql) => sql.selectFrom('installation').select('format');

export interface WrappedKey {
  id: number;
  purpose: string;
  wrapped: string;
  createdAt: number;
}

/** What is settled at a database's first start: its id prefix and its keys. */
export class InstallationStore extends AggregateStore {
  /** Returns the prefix that holds. `wanted` replaces it only while there is no application to have stored an id. */
  async settleIdPrefix(wanted: string | undefined): Promise<string> {
    const { id_prefix } = await this.sql.selectFrom('installation').select('id_prefix').executeTakeFirstOrThrow();
    if (wanted === undefined || wanted === id_prefix) return id_prefix;
    if (await this.sql.selectFrom('applications').select('id').limit(1).executeTakeFirst()) return id_prefix;
    await this.sql.updateTable('installation').set({ id_prefix: wanted }).execute();
    return wanted;
  }

  /** Oldest first. */
  keys(): Promise<WrappedKey[]> {
    return this.sql
      .selectFrom('keys')
      .select(['id', 'purpose', 'wrapped', 'created_at as createdAt'])
      .orderBy('id')
      .execute();
  }

  async nextKeyId(): Promise<number> {
    return ((await this.keys()).at(-1)?.id ?? 0) + 1;
  }

  async addKey({ id, purpose, wrapped, createdAt }: WrappedKey): Promise<void> {
    await this.sql.insertInto('keys').values({ id, purpose, wrapped, created_at: createdAt }).execute();
  }

  async rewrapKey(id: number, wrapped: string): Promise<void> {
    await this.sql.updateTable('keys').set({ wrapped }).where('id', '=', id).execute();
  }

  async removeKey(id: number): Promise<void> {
    await this.sql.deleteFrom('keys').where('id', '=', id).execute();
  }

  /** Whatever the cause, the failure is an outage: this node is to get no requests. */
  async checkReady(probeWriting?: () => Promise<unknown>): Promise<void> {
    try {
      const [stored] = await Promise.all([this.read(storedFormat), probeWriting?.()]);
      // A newer release may have migrated the database since this one started.
      refuseNewerFormat(stored?.format ?? 0);
    } catch (error) {
      throw new OutageError(`Not ready: ${reasonOf(error)}`);
    }
  }
}
