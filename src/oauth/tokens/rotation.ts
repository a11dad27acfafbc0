import { isStrict } from '../../apps/clients.js';
import { DAY, SECOND } from '../../platform/clock.js';
import type { ClientSettings } from '../../store/apps/clients.js';
import type { Grant } from '../../store/oauth/grants.js';
import type { OAuthDeps } from '../deps.js';
import { invalidGrant } from '../errors.js';
import { encodeToken, type TokenClaims } from './format.js';
import { endLeakedGrant } from './tokens.js';

// RFC 9700 §4.14.2. A token carries its generation, which stays 0 for a grant that has never been strict.

const IDLE_LIFE = 30 * DAY;
/** Two tabs, or a retry after a lost answer, present the same token twice within moments. */
const REUSE_GRACE = 60 * SECOND;

export function firstRefreshToken(deps: OAuthDeps, settings: ClientSettings, grant: Grant): string {
  return refreshTokenOf(deps, settings, grant, isStrict(deps, settings) ? 1 : 0);
}

export async function nextRefreshToken(
  deps: OAuthDeps,
  settings: ClientSettings,
  claims: TokenClaims,
): Promise<string> {
  const { grant, generation, expiresAt } = claims;
  const now = deps.clock.now();
  // A token from before the switch never expires, so the row that shows it to be spent must not either.
  const rowExpiresAt = expiresAt === undefined ? Number.MAX_SAFE_INTEGER : now + IDLE_LIFE + REUSE_GRACE;
  if (!isStrict(deps, settings)) {
    if (!(await isRotatedOut(deps, settings, claims))) return refreshTokenOf(deps, settings, grant, generation);
  } else if (
    (await deps.store.rotations.advance(grant, generation, now, rowExpiresAt)) ||
    (await isInGrace(deps, grant, generation))
  ) {
    return refreshTokenOf(deps, settings, grant, generation + 1);
  }
  await endLeakedGrant(deps, grant, 'refresh-token-reused');
  await deps.store.rotations.remove(grant);
  throw invalidGrant(
    'refresh_token',
    'It was already exchanged for a newer one, so it may have leaked. The login has been ended.',
  );
}

/** Whether a refresh with this token would be taken for reuse. Turning strict mode off revives no token that it issued. */
export async function isRotatedOut(
  deps: OAuthDeps,
  settings: ClientSettings,
  { grant, generation }: TokenClaims,
): Promise<boolean> {
  const rotation = generation > 0 || isStrict(deps, settings) ? await deps.store.rotations.find(grant) : undefined;
  return rotation !== undefined && rotation.generation > generation && !(await isInGrace(deps, grant, generation));
}

async function isInGrace(deps: OAuthDeps, grant: Grant, generation: number): Promise<boolean> {
  const rotation = await deps.store.rotations.find(grant);
  return rotation?.generation === generation + 1 && deps.clock.now() - rotation.rotatedAt <= REUSE_GRACE;
}

function refreshTokenOf(deps: OAuthDeps, settings: ClientSettings, grant: Grant, generation: number): string {
  const issuedAt = deps.clock.now();
  return encodeToken(deps.keys, {
    kind: 'refresh',
    grant,
    generation,
    issuedAt,
    expiresAt: isStrict(deps, settings) ? issuedAt + IDLE_LIFE : undefined,
  });
}
