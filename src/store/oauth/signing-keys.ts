import { AggregateStore } from '../aggregate.js';
import { type Query, runPrepared } from '../prepared.js';

export interface StoredSigningKey {
  id: string;
  generation: number;
  createdAt: number;
  /** A JWK, as JSON. */
  publicKey: string;
  sealedPrivateKey: string;
}

const newestFirst: Query<StoredSigningKey> = (sql) =>
  sql
    .selectFrom('signing_keys')
    .select([
      'id',
      'generation',
      'created_at as createdAt',
      'public_key as publicKey',
      'sealed_private_key as sealedPrivateKey',
    ])
    .orderBy('generation', 'desc');

export class SigningKeyStore extends AggregateStore {
  /** Newest first. */
  async all(): Promise<StoredSigningKey[]> {
    return (await runPrepared(this.sql, newestFirst)).rows;
  }

  /** Does nothing when another process has made this generation first. */
  async add(key: StoredSigningKey): Promise<void> {
    await this.sql
      .insertInto('signing_keys')
      .values({
        generation: key.generation,
        id: key.id,
        public_key: key.publicKey,
        sealed_private_key: key.sealedPrivateKey,
        created_at: key.createdAt,
      })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  async remove(id: string): Promise<void> {
    await this.sql.deleteFrom('signing_keys').where('id', '=', id).execute();
  }
}
