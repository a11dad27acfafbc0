import { sql as raw } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { ARGUMENT, insertRow, type Query, runPrepared } from '../prepared.js';

export interface StoredLoginRequest {
  sealed: string;
  answer: string | null;
  expiresAt: number;
}

const EVICTED_AT_ONCE = 500;

const byId: Query<StoredLoginRequest> = (sql) =>
  sql
    .selectFrom('login_requests')
    .select(['sealed', 'answer', 'expires_at as expiresAt'])
    .where('id_hash', '=', ARGUMENT);

const answerOne: Query<unknown> = (sql) =>
  sql.updateTable('login_requests').set({ answer: ARGUMENT }).where('id_hash', '=', ARGUMENT);

const spendOne: Query<unknown> = (sql) =>
  sql
    .updateTable('login_requests')
    .set({ spent_at: ARGUMENT, network_hash: ARGUMENT })
    .where('id_hash', '=', ARGUMENT)
    .where('spent_at', 'is', null);

function evicting(whose: 'all' | 'network'): Query<unknown> {
  return (sql) =>
    sql.deleteFrom('login_requests').where(
      'id_hash',
      'in',
      sql
        .selectFrom('login_requests')
        .select('id_hash')
        .$if(whose === 'network', (all) => all.where('network_hash', '=', ARGUMENT))
        .orderBy('expires_at', 'desc')
        .limit(raw.lit(EVICTED_AT_ONCE))
        .offset(ARGUMENT),
    );
}

const evictOfAll = evicting('all');
const evictOfNetwork = evicting('network');

/** Sign-ins that have gone to the operator's site or to a provider, and authorization requests that were pushed. */
export class LoginRequestStore extends AggregateStore {
  async add(idHash: string, networkHash: string, sealed: string, expiresAt: number): Promise<void> {
    await insertRow(this.sql, 'login_requests', {
      id_hash: idHash,
      network_hash: networkHash,
      sealed,
      expires_at: expiresAt,
    });
  }

  find(idHash: string): Promise<StoredLoginRequest | undefined> {
    return this.read(byId, idHash);
  }

  async setAnswer(idHash: string, answer: string): Promise<void> {
    await runPrepared(this.sql, answerOne, answer, idHash);
  }

  /** One conditional write, so that exactly one caller gets true. It then no longer counts against its network. */
  async spend(idHash: string, now: number): Promise<boolean> {
    return (await runPrepared(this.sql, spendOne, now, '', idHash)).numAffectedRows === 1n;
  }

  /** Deletes some of those past the newest `kept`, of one network or of all. Says whether there may be more. */
  async evict(kept: number, networkHash?: string): Promise<boolean> {
    const { numAffectedRows } = await (networkHash === undefined
      ? runPrepared(this.sql, evictOfAll, kept)
      : runPrepared(this.sql, evictOfNetwork, networkHash, kept));
    return Number(numAffectedRows) === EVICTED_AT_ONCE;
  }
}
