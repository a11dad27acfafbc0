import { isBrowserApp, kindOf } from '../../apps/client-kinds.js';
import { MINUTE } from '../../platform/clock.js';
import { randomSecret } from '../../platform/random.js';
import type { User } from '../../store/accounts/users.js';
import type { Code } from '../../store/oauth/codes.js';
import type { Grant } from '../../store/oauth/grants.js';
import type { OAuthDeps } from '../deps.js';
import type { AuthorizationRequest } from './request.js';

const CODE_LIFE = 5 * MINUTE;

export async function issueCode(
  deps: OAuthDeps,
  request: AuthorizationRequest,
  grant: Grant,
  user: User,
): Promise<string> {
  const code = randomSecret();
  await deps.store.codes.add({
    hash: deps.keys.lookupHash('code', code),
    grant,
    nonce: request.openid?.nonce,
    redirectUri: request.redirectUri,
    fromPopup: request.responseMode === 'web_message',
    challenge: request.challenge,
    needsSecret: needsSecret(request),
    keyThumbprint: request.keyThumbprint,
    accessGeneration: user.accessGeneration,
    expiresAt: deps.clock.now() + CODE_LIFE,
  });
  return code;
}

export function findCode(deps: OAuthDeps, code: string): Promise<Code | undefined> {
  return deps.store.codes.find(deps.keys.lookupHash('code', code));
}

/** Settled when the code is made, because nothing in an exchange, `Origin` included, proves that a browser sent it. */
export function needsSecret({ client: { settings }, challenge, responseMode }: AuthorizationRequest): boolean {
  if (!kindOf(settings).keepsSecret) return false;
  return !(challenge?.method === 'S256' && (responseMode === 'web_message' || isBrowserApp(settings)));
}
