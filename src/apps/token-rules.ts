// What a client's settings come to, once its kind, strict mode and the operator's bounds have had their say.
import { DAY, HOUR, MINUTE, SECOND, toSeconds } from '../platform/clock.js';
import type { ClientSettings, TokenStyle, TokenTimes } from '../store/apps/clients.js';
import { kindOf } from './client-kinds.js';
import type { AppDeps } from './deps.js';

export type TimeName = keyof TokenTimes;

/** In seconds. */
export interface Bounds {
  min: number;
  max: number;
}

export const widestBounds: Record<TimeName, Bounds> = {
  accessTokenLife: { min: 10, max: toSeconds(365 * DAY) },
  refreshGrace: { min: 0, max: toSeconds(DAY) },
  refreshIdleLife: { min: 60, max: toSeconds(3650 * DAY) },
  refreshTotalLife: { min: 60, max: toSeconds(3650 * DAY) },
};

export const timeNames = Object.keys(widestBounds) as TimeName[];

const USUAL_ACCESS_TOKEN_LIFE = HOUR;
/** Two tabs, or a retry after a lost answer, present the same token twice within moments. */
const USUAL_GRACE = MINUTE;
const USUAL_IDLE_LIFE = 30 * DAY;

/** Times are in milliseconds, and infinite where nothing limits them. */
export interface TokenRules extends Record<TimeName, number> {
  style: TokenStyle;
  rotates: boolean;
}

export function boundsOf({ longestTimes }: Pick<AppDeps, 'longestTimes'>, name: TimeName): Bounds {
  return { min: widestBounds[name].min, max: longestTimes[name] ?? widestBounds[name].max };
}

export function tokenRulesOf(deps: AppDeps, settings: ClientSettings): TokenRules {
  const kind = kindOf(settings);
  const time = (name: TimeName, usual: number): number =>
    Math.min(
      (settings[name] ?? usual / SECOND) * SECOND,
      (deps.longestTimes[name] ?? Number.POSITIVE_INFINITY) * SECOND,
    );
  const rotates = Boolean(kind.isAlwaysGuarded || settings.rotateRefreshTokens) || isStrict(deps, settings);
  return {
    style: settings.tokenStyle ?? kind.tokenStyle,
    rotates,
    accessTokenLife: time('accessTokenLife', USUAL_ACCESS_TOKEN_LIFE),
    refreshGrace: time(
      'refreshGrace',
      kind.registersItself ? deps.selfRegistration.refreshGrace * SECOND : USUAL_GRACE,
    ),
    refreshIdleLife: time('refreshIdleLife', rotates ? USUAL_IDLE_LIFE : Number.POSITIVE_INFINITY),
    refreshTotalLife: time('refreshTotalLife', Number.POSITIVE_INFINITY),
  };
}

/** Whether the client follows RFC 9700 where LWA does not. */
export function isStrict(deps: Pick<AppDeps, 'strictByDefault'>, settings: Pick<ClientSettings, 'strict'>): boolean {
  return settings.strict ?? deps.strictByDefault;
}
