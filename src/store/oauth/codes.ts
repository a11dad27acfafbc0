import type { Selectable } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { ARGUMENT, insertRow, type Query, runPrepared } from '../prepared.js';
import { splitScope, type Tables, toSwitch } from '../tables.js';
import type { Grant } from './grants.js';

export interface Challenge {
  value: string;
  method: 'S256' | 'plain';
}

export interface Code {
  hash: string;
  grant: Grant;
  nonce: string | undefined;
  redirectUri: string;
  fromPopup: boolean;
  challenge: Challenge | undefined;
  needsSecret: boolean;
  /** The DPoP key that its exchange must prove. */
  keyThumbprint: string | undefined;
  /** That of the user when they allowed it. */
  accessGeneration: number;
  expiresAt: number;
  spentAt: number | null;
}

const byHash: Query<Selectable<Tables['codes']>> = (sql) =>
  sql.selectFrom('codes').selectAll().where('code_hash', '=', ARGUMENT);

const spendOne: Query<unknown> = (sql) =>
  sql.updateTable('codes').set({ spent_at: ARGUMENT }).where('code_hash', '=', ARGUMENT).where('spent_at', 'is', null);

export class CodeStore extends AggregateStore {
  async add(code: Omit<Code, 'spentAt'>): Promise<void> {
    await insertRow(this.sql, 'codes', {
      code_hash: code.hash,
      client_ref: code.grant.clientRef,
      authorization_id: code.grant.authorizationId,
      grant_id: code.grant.id,
      scope: code.grant.scopes.join(' '),
      signed_in_at: code.grant.signedInAt,
      method: code.grant.method,
      amr: code.grant.amr?.join(' ') ?? null,
      apis: code.grant.apis?.join(' ') ?? null,
      key_thumbprint: code.keyThumbprint ?? null,
      nonce: code.nonce ?? null,
      sid: code.grant.sid ?? null,
      redirect_uri: code.redirectUri,
      from_popup: toSwitch(code.fromPopup),
      challenge: code.challenge?.value ?? null,
      challenge_method: code.challenge?.method ?? null,
      needs_secret: toSwitch(code.needsSecret),
      access_generation: code.accessGeneration,
      expires_at: code.expiresAt,
    });
  }

  async find(hash: string): Promise<Code | undefined> {
    const row = await this.read(byHash, hash);
    if (!row) return undefined;
    return {
      hash,
      grant: {
        id: row.grant_id,
        authorizationId: row.authorization_id,
        clientRef: row.client_ref,
        scopes: splitScope(row.scope),
        signedInAt: row.signed_in_at,
        method: row.method,
        amr: row.amr?.split(' '),
        apis: row.apis?.split(' '),
        sid: row.sid ?? undefined,
      },
      nonce: row.nonce ?? undefined,
      redirectUri: row.redirect_uri,
      fromPopup: row.from_popup === 1,
      challenge:
        row.challenge && row.challenge_method ? { value: row.challenge, method: row.challenge_method } : undefined,
      keyThumbprint: row.key_thumbprint ?? undefined,
      needsSecret: row.needs_secret === 1,
      accessGeneration: row.access_generation,
      expiresAt: row.expires_at,
      spentAt: row.spent_at,
    };
  }

  /** One conditional write, so that of any number of simultaneous callers exactly one gets true. */
  async spend(hash: string, now: number): Promise<boolean> {
    return (await runPrepared(this.sql, spendOne, now, hash)).numAffectedRows === 1n;
  }
}
