import { withAccess } from '../../access/generation.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { Authorization } from '../../store/oauth/authorizations.js';
import {
  type ConsentItem,
  describeScopes,
  findConsent,
  grantedScopes,
  recordConsent,
  scopesToAsk,
  withdrawUnticked,
} from '../consent.js';
import type { OAuthDeps } from '../deps.js';
import { accessDenied, OAuthError } from '../errors.js';
import { isFreshEnough, isHintedUser } from '../openid/request.js';
import { issueAccessToken } from '../tokens/tokens.js';
import { type AuthorizationAnswer, errorAnswer } from './answer.js';
import { issueCode } from './codes.js';
import type { AuthorizationRequest } from './request.js';

/** What happens next to an authorization request. */
export type Step =
  | { next: 'signIn' }
  | { next: 'consent'; session: Session; items: ConsentItem[]; isUpdate: boolean }
  | { next: 'acknowledge'; session: Session }
  | { next: 'answer'; answer: AuthorizationAnswer };

export interface Decision {
  /** The scopes that the page listed. */
  asked: string[];
  /** The optional ones among them that stayed ticked. */
  ticked: string[];
}

/** The first step, for a browser that has just arrived from the app. */
export async function firstStep(
  deps: OAuthDeps,
  request: AuthorizationRequest,
  session: Session | undefined,
): Promise<Step> {
  const usable = session && serves(deps, request, session) ? session : undefined;
  // login_hint plays no part here, or an app could try addresses against a user who has shared none.
  if (!request.prompt.includes('none')) return usable ? questionFor(deps, request, usable) : { next: 'signIn' };
  // The operator's site may know the user, and can say so without showing a page.
  if (!usable && deps.accountPolicy.loginUrl && isWebUrl(request.redirectUri)) return { next: 'signIn' };
  return answerSilently(deps, request, usable);
}

/** Whether an earlier sign-in will do. A plain LWA request takes only one that the user asked us to keep. */
function serves(deps: OAuthDeps, { prompt, openid, client }: AuthorizationRequest, session: Session): boolean {
  if (prompt.includes('login')) return false;
  // The site's sign-in is the truth, unless the site itself said to remember it.
  if (deps.accountPolicy.loginUrl && !(session.method === 'handOff' && session.remembered)) return false;
  return openid
    ? isFreshEnough(deps, openid, session) && isHintedUser(deps, client, openid.hint, session)
    : session.remembered;
}

/** Consent when something new is asked for, and otherwise a check that this is the right account. */
export async function questionFor(deps: OAuthDeps, request: AuthorizationRequest, session: Session): Promise<Step> {
  requireHintedUser(deps, request, session);
  const consent = request.prompt.includes('consent') ? undefined : await findConsent(deps, session, request.client);
  const toAsk = scopesToAsk(request.scopes, consent?.scopes ?? []);
  if (toAsk.length === 0) return { next: 'acknowledge', session };
  const isUpdate = toAsk.length < scopesToAsk(request.scopes, []).length;
  return { next: 'consent', session, items: await describeScopes(deps, toAsk), isUpdate };
}

/**
 * Someone who has just typed their password has shown which account they mean, and needs no acknowledgement. A sign-in
 * elsewhere may have shown them nothing, so it goes straight on only where `prompt=none` would.
 */
export async function stepAfterSignIn(deps: OAuthDeps, request: AuthorizationRequest, session: Session): Promise<Step> {
  const step = await questionFor(deps, request, session);
  if (request.prompt.includes('none')) return answerSilently(deps, request, session);
  if (step.next !== 'acknowledge') return step;
  const mayBeUnseen = session.method === 'handOff' || session.method === 'provider';
  if (mayBeUnseen && !(isWebUrl(request.redirectUri) && (await findConsent(deps, session, request.client))))
    return step;
  return grant(deps, request, session, allScopes(request));
}

export async function allow(
  deps: OAuthDeps,
  request: AuthorizationRequest,
  session: Session,
  decision: Decision,
): Promise<Step> {
  requireHintedUser(deps, request, session);
  // Consent may have been withdrawn while the page was open. Nothing is granted that the user did not see.
  const consent = await findConsent(deps, session, request.client);
  const toAsk = scopesToAsk(request.scopes, consent?.scopes ?? []);
  if (toAsk.some(({ name }) => !decision.asked.includes(name))) return questionFor(deps, request, session);

  const scopes = grantedScopes(request.scopes, decision.asked, decision.ticked);
  await withdrawUnticked(deps, session, request.client, decision.asked, scopes);
  if (scopes.length === 0) return deny(deps, request, decision.asked);
  const step = await grant(deps, request, session, scopes, consent);
  if (decision.asked.length > 0) deps.activity.count(request.client.application.id, 'consentsAllowed');
  return step;
}

/** `asked` is empty when the user cancels before any consent page. */
export function deny(deps: OAuthDeps, request: AuthorizationRequest, asked: string[] = []): Step {
  if (asked.length > 0) deps.activity.count(request.client.application.id, 'consentsDenied');
  return { next: 'answer', answer: errorAnswer(deps, request, accessDenied()) };
}

/** OpenID Connect Core §3.1.2.2: never answer for another user than the one asked for. */
function requireHintedUser(deps: OAuthDeps, { client, openid }: AuthorizationRequest, session: Session): void {
  if (!isHintedUser(deps, client, openid?.hint, session))
    throw new OAuthError('login_required', 'The user signed in with another account than the one in id_token_hint.');
}

async function answerSilently(
  deps: OAuthDeps,
  request: AuthorizationRequest,
  session: Session | undefined,
): Promise<Step> {
  // RFC 8252 §8.6: any app on the phone can claim a custom scheme, so the user must see who is asking.
  if (!isWebUrl(request.redirectUri)) {
    throw new OAuthError('interaction_required', 'prompt=none does not work with a custom-scheme return URI.');
  }
  if (!session) throw new OAuthError('login_required', 'The user would have to sign in.');
  const consent = await findConsent(deps, session, request.client);
  if (!consent || scopesToAsk(request.scopes, consent.scopes).length > 0) {
    throw new OAuthError('consent_required', 'The user has not yet allowed this application all that it asks for.');
  }
  return grant(deps, request, session, allScopes(request), consent);
}

async function grant(
  deps: OAuthDeps,
  request: AuthorizationRequest,
  session: Session,
  scopes: string[],
  consent?: Authorization,
): Promise<Step> {
  const granted = await recordConsent(deps, session, request.client, scopes, consent);
  const answerWith = (fields: Record<string, string>): Step => ({
    next: 'answer',
    answer: { destination: request, fields },
  });
  if (request.responseType === 'code')
    return answerWith({ code: await issueCode(deps, request, granted, session.user), scope: scopes.join(' ') });

  // A code's exchange looks at the user's access again, but nothing comes after this.
  const { access_token, token_type, expires_in, scope } = await withAccess(deps, session.user, async () =>
    issueAccessToken(deps, granted),
  );
  return answerWith({ access_token, token_type, expires_in: String(expires_in), scope });
}

function isWebUrl(url: string): boolean {
  return /^https?:/i.test(url);
}

function allScopes(request: AuthorizationRequest): string[] {
  return request.scopes.map(({ name }) => name);
}
