import { sql } from 'kysely';
import { AggregateStore } from '../aggregate.js';
import { ARGUMENT, type Query, runPrepared } from '../prepared.js';
import type { Grant } from './grants.js';

/** Where a grant's refresh tokens have got to. There is one row, however many tokens there were. */
export interface Rotation {
  generation: number;
  rotatedAt: number;
  /** The last refresh that did not rotate, where the client has an idle life. */
  usedAt: number | null;
}

/** A row's expiry only ever moves later. */
const laterExpiry = sql<number>`case when rotations.expires_at > excluded.expires_at then rotations.expires_at else excluded.expires_at end`;

const rotate: Query<unknown> = (database) =>
  database
    .insertInto('rotations')
    .values({
      authorization_id: ARGUMENT,
      grant_id: ARGUMENT,
      generation: ARGUMENT,
      rotated_at: ARGUMENT,
      expires_at: ARGUMENT,
    })
    .onConflict((conflict) =>
      conflict
        .columns(['authorization_id', 'grant_id'])
        .doUpdateSet(({ ref }) => ({
          generation: ref('excluded.generation'),
          rotated_at: ref('excluded.rotated_at'),
          expires_at: laterExpiry,
        }))
        .whereRef('rotations.generation', '<', 'excluded.generation'),
    );

export class RotationStore extends AggregateStore {
  find(grant: Grant): Promise<Rotation | undefined> {
    return this.sql
      .selectFrom('rotations')
      .select(['generation', 'rotated_at as rotatedAt', 'used_at as usedAt'])
      .where('authorization_id', '=', grant.authorizationId)
      .where('grant_id', '=', grant.id)
      .executeTakeFirst();
  }

  /**
   * One conditional write: true when `from` was the current generation, or the grant had no row yet. A later
   * generation counts too: after a restore, clients are ahead of the database.
   */
  async advance(grant: Grant, from: number, now: number, expiresAt: number): Promise<boolean> {
    const result = await runPrepared(this.sql, rotate, grant.authorizationId, grant.id, from + 1, now, expiresAt);
    return result.numAffectedRows === 1n;
  }

  async noteUse(grant: Grant, generation: number, now: number, expiresAt: number): Promise<void> {
    await this.sql
      .insertInto('rotations')
      .values({
        authorization_id: grant.authorizationId,
        grant_id: grant.id,
        generation,
        rotated_at: 0,
        used_at: now,
        expires_at: expiresAt,
      })
      .onConflict((conflict) =>
        conflict.columns(['authorization_id', 'grant_id']).doUpdateSet({ used_at: now, expires_at: laterExpiry }),
      )
      .execute();
  }

  async remove(grant: Grant): Promise<void> {
    await this.sql
      .deleteFrom('rotations')
      .where('authorization_id', '=', grant.authorizationId)
      .where('grant_id', '=', grant.id)
      .execute();
  }
}
