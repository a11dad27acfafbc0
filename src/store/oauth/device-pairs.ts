import type { Selectable } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { splitScope, type Tables } from '../tables.js';
import type { Grant } from './grants.js';

export type PairStatus = Tables['device_pairs']['status'];

export interface NewDevicePair {
  deviceCodeHash: string;
  userCodeHash: string;
  networkHash: string;
  clientRef: string;
  scopes: string[];
  optionalScopes: string[];
  apis: string[] | undefined;
  expiresAt: number;
}

export interface DevicePair extends NewDevicePair {
  status: PairStatus;
  /** Set once a user has allowed it. */
  grant: Grant | undefined;
  /** That of the user when they allowed it. */
  accessGeneration: number;
}

function toPair(row: Selectable<Tables['device_pairs']>): DevicePair {
  const {
    grant_id: id,
    authorization_id: authorizationId,
    client_ref: clientRef,
    signed_in_at: signedInAt,
    method,
  } = row;
  const scopes = splitScope(row.scope);
  const apis = row.apis?.split(' ');
  return {
    deviceCodeHash: row.device_code_hash,
    userCodeHash: row.user_code_hash,
    networkHash: row.network_hash,
    clientRef,
    scopes,
    optionalScopes: splitScope(row.optional_scope),
    apis,
    expiresAt: row.expires_at,
    status: row.status,
    accessGeneration: row.access_generation,
    grant:
      id && authorizationId && signedInAt !== null && method
        ? { id, authorizationId, clientRef, scopes, signedInAt, method, apis, amr: row.amr?.split(' ') }
        : undefined,
  };
}

export class DevicePairStore extends AggregateStore {
  /** Returns false when the user code is taken. */
  async add(pair: NewDevicePair): Promise<boolean> {
    const result = await this.sql
      .insertInto('device_pairs')
      .values({
        device_code_hash: pair.deviceCodeHash,
        user_code_hash: pair.userCodeHash,
        network_hash: pair.networkHash,
        client_ref: pair.clientRef,
        scope: pair.scopes.join(' '),
        optional_scope: pair.optionalScopes.join(' '),
        apis: pair.apis?.join(' ') ?? null,
        status: 'pending',
        polled_at: 0,
        expires_at: pair.expiresAt,
      })
      .onConflict((conflict) => conflict.doNothing())
      .executeTakeFirst();
    return result.numInsertedOrUpdatedRows === 1n;
  }

  /** How many pairs have not expired: in all, or from one network. */
  async countLive(now: number, networkHash?: string): Promise<number> {
    const live = this.sql
      .selectFrom('device_pairs')
      .select((query) => query.fn.countAll().as('total'))
      .where('expires_at', '>', now);
    const row = await (networkHash ? live.where('network_hash', '=', networkHash) : live).executeTakeFirstOrThrow();
    return Number(row.total);
  }

  findByDeviceCode(hash: string): Promise<DevicePair | undefined> {
    return this.#findBy('device_code_hash', hash);
  }

  findByUserCode(hash: string): Promise<DevicePair | undefined> {
    return this.#findBy('user_code_hash', hash);
  }

  /** Notes a poll, unless the last accepted one came after `quietSince`. */
  async acceptPoll(deviceCodeHash: string, now: number, quietSince: number): Promise<boolean> {
    const result = await this.sql
      .updateTable('device_pairs')
      .set({ polled_at: now })
      .where('device_code_hash', '=', deviceCodeHash)
      .where('polled_at', '<=', quietSince)
      .executeTakeFirst();
    return result.numUpdatedRows === 1n;
  }

  /** One conditional write, so that a pair is decided once and spent once, however many callers race. */
  async advance(deviceCodeHash: string, from: PairStatus, to: PairStatus): Promise<boolean> {
    const result = await this.sql
      .updateTable('device_pairs')
      .set({ status: to })
      .where('device_code_hash', '=', deviceCodeHash)
      .where('status', '=', from)
      .executeTakeFirst();
    return result.numUpdatedRows === 1n;
  }

  async attachGrant(deviceCodeHash: string, grant: Grant, accessGeneration: number): Promise<void> {
    await this.sql
      .updateTable('device_pairs')
      .set({
        grant_id: grant.id,
        authorization_id: grant.authorizationId,
        scope: grant.scopes.join(' '),
        signed_in_at: grant.signedInAt,
        method: grant.method,
        amr: grant.amr?.join(' ') ?? null,
        access_generation: accessGeneration,
      })
      .where('device_code_hash', '=', deviceCodeHash)
      .execute();
  }

  async #findBy(column: 'device_code_hash' | 'user_code_hash', hash: string): Promise<DevicePair | undefined> {
    const row = await this.sql.selectFrom('device_pairs').selectAll().where(column, '=', hash).executeTakeFirst();
    return row && toPair(row);
  }
}
