import { AggregateStore } from '../aggregate.js';

export interface Passkey {
  /** The credential id, in base64url. */
  id: string;
  userId: string;
  name: string;
  /** A COSE key, in base64url. */
  publicKey: string;
  counter: number;
  createdAt: number;
  usedAt: number | null;
}

const columns = [
  'id',
  'user_id as userId',
  'name',
  'public_key as publicKey',
  'counter',
  'created_at as createdAt',
  'used_at as usedAt',
] as const;

export class PasskeyStore extends AggregateStore {
  find(id: string): Promise<Passkey | undefined> {
    return this.sql.selectFrom('passkeys').select(columns).where('id', '=', id).executeTakeFirst();
  }

  allOf(userId: string): Promise<Passkey[]> {
    return this.sql
      .selectFrom('passkeys')
      .select(columns)
      .where('user_id', '=', userId)
      .orderBy('created_at')
      .execute();
  }

  /** False when some account has this credential already. */
  async add({ id, userId, name, publicKey, counter, createdAt }: Omit<Passkey, 'usedAt'>): Promise<boolean> {
    const result = await this.sql
      .insertInto('passkeys')
      .values({ id, user_id: userId, name, public_key: publicKey, counter, created_at: createdAt })
      .onConflict((conflict) => conflict.doNothing())
      .executeTakeFirst();
    return result.numInsertedOrUpdatedRows === 1n;
  }

  async rename(userId: string, id: string, name: string): Promise<void> {
    await this.sql.updateTable('passkeys').set({ name }).where('user_id', '=', userId).where('id', '=', id).execute();
  }

  /** False when it has been removed. */
  async noteUse(id: string, counter: number, now: number): Promise<boolean> {
    const update = this.sql.updateTable('passkeys').set({ counter, used_at: now }).where('id', '=', id);
    return (await update.executeTakeFirst()).numUpdatedRows === 1n;
  }

  /** Removes one of the user's passkeys, or all of them. Returns how many went. */
  async remove(userId: string, id?: string): Promise<number> {
    const all = this.sql.deleteFrom('passkeys').where('user_id', '=', userId);
    return Number((await (id === undefined ? all : all.where('id', '=', id)).executeTakeFirst()).numDeletedRows);
  }
}
