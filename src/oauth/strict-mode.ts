import { isStrict } from '../apps/clients.js';
import { DAY, SECOND } from '../platform/clock.js';
import type { ClientSettings } from '../store/clients.js';
import type { Grant } from '../store/grants.js';
import type { OAuthDeps } from './deps.js';
import { invalidGrant } from './errors.js';
import { encodeToken, type TokenClaims } from './token-format.js';

// RFC 9700 §4.14.2. A rotating token carries its generation; 0 marks one that neither rotates nor expires.

const IDLE_LIFE = 30 * DAY;
/** Two tabs, or a retry after a lost answer, present the same token twice within moments. */
const REUSE_GRACE = 60 * SECOND;

export function firstRefreshToken(deps: OAuthDeps, settings: ClientSettings, grant: Grant): string {
  return refreshTokenOf(deps, grant, isStrict(deps, settings) ? 1 : 0);
}

export async function nextRefreshToken(
  deps: OAuthDeps,
  settings: ClientSettings,
  { grant, generation }: TokenClaims,
): Promise<string> {
  const { rotations, grants } = deps.store;
  if (!isStrict(deps, settings)) {
    if (generation > 0) await rotations.remove(grant);
    return refreshTokenOf(deps, grant, 0);
  }

  const now = deps.clock.now();
  // A token from before the switch never expires, so the row that shows it to be spent must not either.
  const rowExpiresAt = generation === 0 ? Number.MAX_SAFE_INTEGER : now + IDLE_LIFE + REUSE_GRACE;
  if ((await rotations.advance(grant, generation, now, rowExpiresAt)) || (await isInGrace(deps, grant, generation))) {
    return refreshTokenOf(deps, grant, generation + 1);
  }
  await grants.revoke(grant);
  await rotations.remove(grant);
  throw invalidGrant(
    'refresh_token',
    'It was already exchanged for a newer one, so it may have leaked. The login has been ended.',
  );
}

/** Whether a refresh with this token would be taken for reuse. */
export async function isRotatedOut(
  deps: OAuthDeps,
  settings: ClientSettings,
  { grant, generation }: TokenClaims,
): Promise<boolean> {
  const rotation = isStrict(deps, settings) ? await deps.store.rotations.find(grant) : undefined;
  return rotation !== undefined && rotation.generation !== generation && !(await isInGrace(deps, grant, generation));
}

async function isInGrace(deps: OAuthDeps, grant: Grant, generation: number): Promise<boolean> {
  const rotation = await deps.store.rotations.find(grant);
  return rotation?.generation === generation + 1 && deps.clock.now() - rotation.rotatedAt <= REUSE_GRACE;
}

function refreshTokenOf(deps: OAuthDeps, grant: Grant, generation: number): string {
  const issuedAt = deps.clock.now();
  return encodeToken(deps.keys, {
    kind: 'refresh',
    grant,
    generation,
    issuedAt,
    expiresAt: generation > 0 ? issuedAt + IDLE_LIFE : undefined,
  });
}
