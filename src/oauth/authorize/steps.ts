import { isAdmitted } from '../../accounts/groups.js';
import { assistantAt } from '../../apps/assistants.js';
import { kindOf, returnUrlsOf } from '../../apps/client-kinds.js';
import { isWebUrl } from '../../apps/urls.js';
import { emailKeyOf } from '../../platform/email-address.js';
import { isLoopbackHost } from '../../platform/loopback.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { Authorization } from '../../store/oauth/authorizations.js';
import {
  type ConsentItem,
  coversApis,
  describeScopes,
  findConsent,
  grantedScopes,
  scopesToAsk,
  scopesToShow,
  withdrawUnticked,
} from '../consent.js';
import type { OAuthDeps } from '../deps.js';
import { accessDenied, OAuthError } from '../errors.js';
import { isFreshEnough, isHintedUser } from '../openid/request.js';
import { idsOf } from '../resources.js';
import type { RequestedScope } from '../scopes.js';
import { type AuthorizationAnswer, errorAnswer } from './answer.js';
import { needsSecret } from './codes.js';
import { grantRequest } from './granting.js';
import type { AuthorizationRequest } from './request.js';

/** What happens next to an authorization request. */
export type Step =
  | { next: 'signIn' }
  | { next: 'consent'; session: Session; items: ConsentItem[]; isUpdate: boolean }
  | { next: 'acknowledge'; session: Session }
  | { next: 'notAdmitted'; session: Session }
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
  if (usable) countStep(deps, request, 'signedIn');
  // login_hint plays no part here, or an app could try addresses against a user who has shared none.
  if (!request.prompt.includes('none')) {
    if (!usable) return { next: 'signIn' };
    const step = await questionFor(deps, request, usable);
    return step.next === 'acknowledge' && needsNoClick(request, usable)
      ? grant(deps, request, usable, allScopes(request))
      : step;
  }
  // The operator's site may know the user, and can say so without showing a page.
  if (!usable && deps.accountPolicy.loginUrl && reachesOnlyItsApp(request)) return { next: 'signIn' };
  return answerSilently(deps, request, usable);
}

/** The operator's own app goes straight on, unless it hints that another account may be meant. */
function needsNoClick(request: AuthorizationRequest, { user }: Session): boolean {
  const { prompt, loginHint } = request;
  const isAccountSure = !prompt.includes('select_account') && (!loginHint || emailKeyOf(loginHint) === user.emailKey);
  return needsNoConsent(request) && reachesOnlyItsApp(request) && !isAtOtherPort(request) && isAccountSure;
}

/** A link to a voice assistant hands the account to another company, whoever's the application is. */
function needsNoConsent({ client, prompt, redirectUri }: AuthorizationRequest): boolean {
  if (kindOf(client.settings).registersItself) return false;
  return client.application.firstParty && !prompt.includes('consent') && !assistantAt(redirectUri);
}

/** RFC 8252 §8.6: any program on a device can claim a custom scheme or a local port, so the user must see who is asking. */
function reachesOnlyItsApp({ client, redirectUri }: AuthorizationRequest): boolean {
  return (
    isWebUrl(redirectUri) && !(kindOf(client.settings).listensLocally && isLoopbackHost(new URL(redirectUri).hostname))
  );
}

/** Any loopback port matches. Where one was registered, another may be another program's, which must get nothing unseen. */
function isAtOtherPort(request: AuthorizationRequest): boolean {
  const { client, redirectUri, responseType, responseMode } = request;
  if (responseMode === 'web_message' || (responseType === 'code' && needsSecret(request))) return false;
  const withoutPort = redirectUri.replace(/^(http:\/\/[^/]+):\d+/, '$1');
  return !returnUrlsOf(client.settings).some((url) => url === redirectUri || url === withoutPort);
}

function unconsented(request: AuthorizationRequest, consent: Authorization | undefined): RequestedScope[] {
  if (needsNoConsent(request)) return [];
  const hasNewApi = request.apis.length > 0 && !(consent && coversApis(consent, idsOf(request.apis)));
  // Anyone can copy the id of a client that registered itself, so an earlier consent says nothing of who asks now.
  const isAllAsked = hasNewApi || kindOf(request.client.settings).registersItself || isUnaskedLink(request);
  return isAllAsked ? scopesToShow(request.scopes) : scopesToAsk(request.scopes, consent?.scopes ?? []);
}

/** What a first-party application has on record, the user may never have seen. */
function isUnaskedLink({ client, redirectUri }: AuthorizationRequest): boolean {
  return client.application.firstParty && assistantAt(redirectUri) !== undefined;
}

function mayUseApp({ client }: AuthorizationRequest, { user }: Session): boolean {
  return isAdmitted(client.application.allowedGroups, user.claims);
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
  if (!mayUseApp(request, session)) return { next: 'notAdmitted', session };
  const consent = request.prompt.includes('consent') ? undefined : await findConsent(deps, session, request.client);
  const toAsk = unconsented(request, consent);
  if (toAsk.length === 0) return { next: 'acknowledge', session };
  const isUpdate = toAsk.length < scopesToAsk(request.scopes, []).length;
  return { next: 'consent', session, items: await describeScopes(deps, toAsk), isUpdate };
}

/**
 * Someone who has just typed their password has shown which account they mean, and needs no acknowledgement. A sign-in
 * elsewhere may have shown them nothing, so it goes straight on only where `prompt=none` would.
 */
export async function stepAfterSignIn(deps: OAuthDeps, request: AuthorizationRequest, session: Session): Promise<Step> {
  countStep(deps, request, 'signedIn');
  const step = await questionFor(deps, request, session);
  if (request.prompt.includes('none')) return answerSilently(deps, request, session);
  if (step.next !== 'acknowledge') return step;
  const mayBeUnseen = session.method === 'handOff' || session.method === 'provider';
  if (mayBeUnseen && !reachesOnlyItsApp(request)) return step;
  // Google requires a page that says whom the account is linked to.
  if (
    assistantAt(request.redirectUri) === 'googleHome' ||
    (mayBeUnseen && needsNoConsent(request) && isAtOtherPort(request))
  )
    return step;
  if (mayBeUnseen && !needsNoConsent(request) && !(await findConsent(deps, session, request.client))) return step;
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
  const isUnseen = unconsented(request, consent).some(({ name }) => !decision.asked.includes(name));
  if (isUnseen || !mayUseApp(request, session)) return questionFor(deps, request, session);

  const scopes = grantedScopes(request.scopes, decision.asked, decision.ticked);
  await withdrawUnticked(
    deps,
    session,
    request.client,
    decision.asked.filter((name) => allScopes(request).includes(name)),
    scopes,
  );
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
  if (!reachesOnlyItsApp(request))
    throw new OAuthError(
      'interaction_required',
      "prompt=none does not work with a custom-scheme return URI, or a native app's local one.",
    );
  if (needsNoConsent(request) && isAtOtherPort(request))
    throw new OAuthError('interaction_required', 'prompt=none needs the very port that is registered.');
  if (!session) throw new OAuthError('login_required', 'The user would have to sign in.');
  if (!mayUseApp(request, session)) throw accessDenied();
  const consent = await findConsent(deps, session, request.client);
  if ((!consent && !needsNoConsent(request)) || unconsented(request, consent).length > 0) {
    throw new OAuthError('consent_required', 'The user has not yet allowed this application all that it asks for.');
  }
  return grant(deps, request, session, allScopes(request), consent);
}

async function grant(...args: Parameters<typeof grantRequest>): Promise<Step> {
  return { next: 'answer', answer: await grantRequest(...args) };
}

export function countStep({ activity }: OAuthDeps, { client }: AuthorizationRequest, step: 'asked' | 'signedIn'): void {
  activity.funnel.count(client.application.id, client.ref, step);
}

function allScopes(request: AuthorizationRequest): string[] {
  return request.scopes.map(({ name }) => name);
}
