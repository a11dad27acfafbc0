import {
  acceptedPasskeysSignal,
  type Ceremony,
  type PasskeySignal,
  passkeyObstacle,
} from '../../accounts/factors/passkeys.js';
import type { Passkey } from '../../store/accounts/passkeys.js';
import type { User } from '../../store/accounts/users.js';
import { isOwnFormToken } from './csrf.js';
import type { Visit } from './visit.js';

export function offersPasskeys({ deps }: Visit): boolean {
  return deps.accountPolicy.passwordLogin && passkeyObstacle(deps.issuer) === undefined;
}

export function acceptedPasskeys(visit: Visit, user: User, passkeys: Passkey[]): PasskeySignal | undefined {
  return offersPasskeys(visit) ? acceptedPasskeysSignal(visit.deps.site.origin, user, passkeys) : undefined;
}

export function ceremonyOf({ deps, request }: Visit): Ceremony {
  return { origin: deps.site.origin, isBrowser: (token) => isOwnFormToken(deps, request, token) };
}
