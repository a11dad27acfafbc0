import { AggregateStore } from '../aggregate.js';

/** Keyed hashes of the values that a seed last gave an entity: one for each field, or for each item of a list. */
export type Fingerprints = Record<string, string | string[]>;

export interface SeedRecord {
  keyHash: string;
  entityId: string;
  fingerprints: Fingerprints;
}

export class SeedRecordStore extends AggregateStore {
  async all(): Promise<SeedRecord[]> {
    const rows = await this.sql.selectFrom('seed_records').selectAll().execute();
    return rows.map((row) => ({
      keyHash: row.key_hash,
      entityId: row.entity_id,
      fingerprints: JSON.parse(row.fingerprints) as Fingerprints,
    }));
  }

  async save(record: SeedRecord): Promise<void> {
    const values = { entity_id: record.entityId, fingerprints: JSON.stringify(record.fingerprints) };
    await this.sql
      .insertInto('seed_records')
      .values({ key_hash: record.keyHash, ...values })
      .onConflict((conflict) => conflict.column('key_hash').doUpdateSet(values))
      .execute();
  }

  async remove(keyHash: string): Promise<void> {
    await this.sql.deleteFrom('seed_records').where('key_hash', '=', keyHash).execute();
  }
}
