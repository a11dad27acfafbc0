import { kindOf } from '../../apps/client-kinds.js';
import { type TokenRules, tokenRulesOf } from '../../apps/token-rules.js';
import { SECOND } from '../../platform/clock.js';
import { formatDuration } from '../../platform/duration.js';
import type { ClientSettings } from '../../store/apps/clients.js';
import type { Grant } from '../../store/oauth/grants.js';
import type { ExpiryCause } from '../../store/tables.js';
import type { OAuthDeps } from '../deps.js';
import { endedRefresh } from '../links/endings.js';
import { encodeToken, type TokenClaims } from './format.js';
import type { Aim } from './issuing.js';
import { endLeakedGrant, hasExpired } from './tokens.js';

// RFC 9700 §4.14.2. A token carries its generation, which stays 0 for a grant that has never rotated.

export function firstRefreshToken(deps: OAuthDeps, settings: ClientSettings, grant: Grant, aim: Aim): string {
  const rules = tokenRulesOf(deps, settings);
  return refreshTokenOf(deps, rules, lineOf(settings, grant, aim, deps.clock.now()), rules.rotates ? 1 : 0);
}

/** Where tokens neither rotate nor have an idle life, it writes nothing. */
export async function nextRefreshToken(
  deps: OAuthDeps,
  settings: ClientSettings,
  claims: TokenClaims,
  aim: Aim,
): Promise<string> {
  const { grant, generation, expiresAt, issuedAt, loggedInAt = issuedAt } = claims;
  const line = lineOf(settings, grant, aim, loggedInAt);
  const { rotations } = deps.store;
  const rules = tokenRulesOf(deps, settings);
  const now = deps.clock.now();
  if (!rules.rotates) {
    if (!(await isRotatedOut(deps, rules, claims))) {
      // Many such clients keep their first token for good, so only a row can say when it was last used.
      if (Number.isFinite(rules.refreshIdleLife))
        await rotations.noteUse(grant, generation, now, now + rules.refreshIdleLife);
      return refreshTokenOf(deps, rules, line, generation);
    }
  } else {
    // The row that shows a token to be spent must outlast it, and one from before the switch may never expire.
    const rowExpiresAt =
      expiresAt === undefined
        ? Number.MAX_SAFE_INTEGER
        : Math.max(expiresAt, now + rules.refreshIdleLife + rules.refreshGrace);
    if ((await rotations.advance(grant, generation, now, rowExpiresAt)) || (await isInGrace(deps, rules, claims)))
      return refreshTokenOf(deps, rules, line, generation + 1);
  }
  await endLeakedGrant(deps, grant, 'refresh-token-reused');
  await rotations.remove(grant);
  throw endedRefresh('It was already exchanged for a newer one, so it may have leaked. The login has been ended.', {
    cause: 'reused',
    at: now,
  });
}

export interface AgeProblem {
  description: string;
  cause: ExpiryCause;
  at: number;
  /** False where a later use may have been swept, so that it expired later than `at`. */
  isExact: boolean;
}

/** Why a refresh token is too old, if it is. A life that was set or shortened since it was issued counts too. */
export async function ageProblemOf(
  deps: OAuthDeps,
  settings: ClientSettings,
  claims: TokenClaims,
): Promise<AgeProblem | undefined> {
  const { grant, issuedAt, expiresAt = Number.POSITIVE_INFINITY, loggedInAt = issuedAt } = claims;
  const { refreshIdleLife, refreshTotalLife, rotates } = tokenRulesOf(deps, settings);
  const now = deps.clock.now();
  const lasts = (life: number): string => formatDuration(life / SECOND);
  if (now - loggedInAt >= refreshTotalLife)
    return {
      description: `It has expired. This client's logins last ${lasts(refreshTotalLife)} in all.`,
      cause: 'tooOld',
      at: loggedInAt + refreshTotalLife,
      isExact: true,
    };
  // Turning rotation on does not start the usual idle life of the tokens that are out.
  const isIdleLifeSet = Boolean(settings.refreshIdleLife ?? deps.longestTimes.refreshIdleLife);
  const mayBeIdle = isIdleLifeSet && now - issuedAt >= refreshIdleLife;
  const usedAt = mayBeIdle ? (await deps.store.rotations.find(grant))?.usedAt : undefined;
  const idleAt = Math.max(issuedAt, usedAt ?? 0) + refreshIdleLife;
  const isIdle = mayBeIdle && now >= idleAt;
  if (!isIdle && !hasExpired(claims, now)) return undefined;
  return {
    description: `It has expired.${Number.isFinite(refreshIdleLife) ? ` This client's refresh tokens last ${lasts(refreshIdleLife)} unused.` : ''}`,
    // Only a token that rotates has an expiry for being idle.
    cause: isIdle || claims.generation > 0 ? 'idle' : 'tooOld',
    at: isIdle ? Math.min(idleAt, expiresAt) : expiresAt,
    isExact: !isIdle || rotates || usedAt !== undefined,
  };
}

export async function isRefreshable(deps: OAuthDeps, settings: ClientSettings, claims: TokenClaims): Promise<boolean> {
  return (
    !(await ageProblemOf(deps, settings, claims)) && !(await isRotatedOut(deps, tokenRulesOf(deps, settings), claims))
  );
}

/** Whether a refresh with this token would be taken for reuse. Turning rotation off revives no token that it spent. */
async function isRotatedOut(deps: OAuthDeps, rules: TokenRules, claims: TokenClaims): Promise<boolean> {
  const { grant, generation } = claims;
  const rotation = generation > 0 || rules.rotates ? await deps.store.rotations.find(grant) : undefined;
  return rotation !== undefined && rotation.generation > generation && !(await isInGrace(deps, rules, claims));
}

async function isInGrace(
  deps: OAuthDeps,
  { refreshGrace }: TokenRules,
  { grant, generation }: TokenClaims,
): Promise<boolean> {
  const rotation = refreshGrace > 0 ? await deps.store.rotations.find(grant) : undefined;
  return rotation?.generation === generation + 1 && deps.clock.now() - rotation.rotatedAt <= refreshGrace;
}

/** What passes from one refresh token to the next. */
interface Line {
  grant: Grant;
  loggedInAt: number;
  keyThumbprint: string | undefined;
}

function lineOf(settings: ClientSettings, grant: Grant, { api, keyThumbprint }: Aim, loggedInAt: number): Line {
  return {
    // The API that was chosen goes first, so that a refresh which names none keeps it.
    grant: api ? { ...grant, apis: [...new Set([api.id, ...(grant.apis ?? [])])] } : grant,
    loggedInAt,
    // RFC 9449 §5: a client with a secret is bound by that already, and may change its key.
    keyThumbprint: keyThumbprint && kindOf(settings).keepsSecret ? undefined : keyThumbprint,
  };
}

function refreshTokenOf(
  deps: OAuthDeps,
  rules: TokenRules,
  { grant, loggedInAt, keyThumbprint }: Line,
  generation: number,
): string {
  const issuedAt = deps.clock.now();
  const endsAt = loggedInAt + rules.refreshTotalLife;
  const expiresAt = rules.rotates ? Math.min(issuedAt + rules.refreshIdleLife, endsAt) : endsAt;
  const finite = (time: number): number | undefined => (Number.isFinite(time) ? time : undefined);
  return encodeToken(
    deps.keys,
    {
      kind: 'refresh',
      grant,
      generation,
      issuedAt,
      expiresAt: finite(expiresAt),
      loggedInAt: finite(endsAt) && loggedInAt,
      keyThumbprint,
    },
    rules.style,
  );
}
