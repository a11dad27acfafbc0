import type { Database, Sql } from './database.js';

export interface StoredSigningKey {
  id: string;
  /** A JWK, as JSON. */
  publicKey: string;
  sealedPrivateKey: string;
}

export class SigningKeyStore {
  readonly #sql: Sql;

  constructor(database: Database) {
    this.#sql = database.sql;
  }

  /** Newest first. */
  all(): Promise<StoredSigningKey[]> {
    return this.#sql
      .selectFrom('signing_keys')
      .select(['id', 'public_key as publicKey', 'sealed_private_key as sealedPrivateKey'])
      .orderBy('generation', 'desc')
      .execute();
  }

  /** Does nothing when another process has made this generation first. */
  async add(generation: number, key: StoredSigningKey, now: number): Promise<void> {
    await this.#sql
      .insertInto('signing_keys')
      .values({
        generation,
        id: key.id,
        public_key: key.publicKey,
        sealed_private_key: key.sealedPrivateKey,
        created_at: now,
      })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}
