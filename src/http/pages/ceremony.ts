import { type Ceremony, passkeyObstacle } from '../../accounts/passkeys.js';
import { isOwnFormToken } from './csrf.js';
import type { Visit } from './visit.js';

export function offersPasskeys({ deps }: Visit): boolean {
  return passkeyObstacle(deps.issuer) === undefined;
}

export function ceremonyOf({ deps, request }: Visit): Ceremony {
  return { origin: deps.site.origin, isBrowser: (token) => isOwnFormToken(deps, request, token) };
}
