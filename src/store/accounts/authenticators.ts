import { AggregateStore } from '../aggregate.js';
import { atomically } from '../database.js';
import { ARGUMENT, type Query } from '../prepared.js';

const secretOfUser: Query<{ sealed_secret: string }> = (sql) =>
  sql.selectFrom('authenticators').select('sealed_secret').where('user_id', '=', ARGUMENT);

/** A user's authenticator app (TOTP), and the recovery codes that stand in for it. */
export class AuthenticatorStore extends AggregateStore {
  async findSealedSecret(userId: string): Promise<string | undefined> {
    return (await this.read(secretOfUser, userId))?.sealed_secret;
  }

  async anyExists(): Promise<boolean> {
    return Boolean(await this.sql.selectFrom('authenticators').select('user_id').limit(1).executeTakeFirst());
  }

  /** False when the user has one already. */
  async add(userId: string, sealedSecret: string, usedStep: number): Promise<boolean> {
    const result = await this.sql
      .insertInto('authenticators')
      .values({ user_id: userId, sealed_secret: sealedSecret, last_step: usedStep })
      .onConflict((conflict) => conflict.doNothing())
      .executeTakeFirst();
    return result.numInsertedOrUpdatedRows === 1n;
  }

  /** The recovery codes go with it. False when there was none. */
  async remove(userId: string): Promise<boolean> {
    const result = await this.sql.deleteFrom('authenticators').where('user_id', '=', userId).executeTakeFirst();
    return result.numDeletedRows === 1n;
  }

  /** One conditional write, so that a code works once, and no earlier one after it. */
  async spendStep(userId: string, step: number): Promise<boolean> {
    const result = await this.sql
      .updateTable('authenticators')
      .set({ last_step: step })
      .where('user_id', '=', userId)
      .where('last_step', '<', step)
      .executeTakeFirst();
    return result.numUpdatedRows === 1n;
  }

  replaceRecoveryCodes(userId: string, hashes: string[]): Promise<void> {
    return atomically(this.sql, async (sql) => {
      await sql.deleteFrom('recovery_codes').where('user_id', '=', userId).execute();
      await sql
        .insertInto('recovery_codes')
        .values(hashes.map((hash) => ({ user_id: userId, code_hash: hash })))
        .execute();
    });
  }

  async spendRecoveryCode(userId: string, hash: string): Promise<boolean> {
    const result = await this.sql
      .deleteFrom('recovery_codes')
      .where('user_id', '=', userId)
      .where('code_hash', '=', hash)
      .executeTakeFirst();
    return result.numDeletedRows === 1n;
  }

  async recoveryHashes(userId: string): Promise<string[]> {
    const rows = await this.sql
      .selectFrom('recovery_codes')
      .select('code_hash')
      .where('user_id', '=', userId)
      .orderBy('code_hash')
      .execute();
    return rows.map((row) => row.code_hash);
  }
}
