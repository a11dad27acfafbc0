import type { Selectable } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { ARGUMENT, type Query } from '../prepared.js';
import type { Tables } from '../tables.js';

/** All that is kept of a key, apart from its hash. */
export interface AdminKey {
  id: string;
  name: string;
  /** Such as `users:read`. */
  rights: string[];
  createdAt: number;
  expiresAt: number | null;
  usedAt: number | null;
}

type Row = Selectable<Tables['admin_keys']>;

const byHash: Query<Row> = (sql) => sql.selectFrom('admin_keys').selectAll().where('key_hash', '=', ARGUMENT);

function toAdminKey(row: Row): AdminKey {
  return {
    id: row.id,
    name: row.name,
    rights: row.rights.split(' '),
    createdAt: row.created_at,
    expiresAt: row.expires_at,
    usedAt: row.used_at,
  };
}

export class AdminKeyStore extends AggregateStore {
  async add(keyHash: string, { id, name, rights, createdAt, expiresAt }: AdminKey): Promise<void> {
    await this.sql
      .insertInto('admin_keys')
      .values({ id, name, key_hash: keyHash, rights: rights.join(' '), created_at: createdAt, expires_at: expiresAt })
      .execute();
  }

  async findByHash(keyHash: string): Promise<AdminKey | undefined> {
    const row = await this.read(byHash, keyHash);
    return row && toAdminKey(row);
  }

  /** Newest first. */
  async all(): Promise<AdminKey[]> {
    const query = this.sql.selectFrom('admin_keys').selectAll().orderBy('created_at', 'desc').orderBy('name');
    return (await query.execute()).map(toAdminKey);
  }

  async noteUse(id: string, now: number): Promise<void> {
    await this.sql.updateTable('admin_keys').set({ used_at: now }).where('id', '=', id).execute();
  }

  async remove(id: string): Promise<void> {
    await this.sql.deleteFrom('admin_keys').where('id', '=', id).execute();
  }
}
