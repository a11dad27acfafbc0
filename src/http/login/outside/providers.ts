import type { FastifyReply } from 'fastify';
import type { Provider } from '../../../accounts/deps.js';
import { type Attestation, linkIdentity, signInByIdentity } from '../../../accounts/outside/identities.js';
import {
  findLoginRequest,
  type LoginRequest,
  type NewLoginRequest,
  spendLoginRequest,
} from '../../../accounts/outside/login-requests.js';
import { findProvider, providersOf } from '../../../accounts/outside/providers.js';
import type { Failure } from '../../../accounts/outside/upstream.js';
import { RECENT } from '../../../accounts/sign-in/sessions.js';
import { deny } from '../../../oauth/authorize/steps.js';
import type { Session } from '../../../store/accounts/sessions.js';
import type { HttpDeps } from '../../requests/deps.js';
import { rawQuery } from '../../requests/params.js';
import { currentSession } from '../../web/browser-session.js';
import { isOwnFormToken } from '../../web/csrf.js';
import { sendNotFoundPage } from '../../web/errors.js';
import { redirect, redirectToPage } from '../../web/send.js';
import { finish, type UserVisit } from '../../web/signed-in.js';
import { type PageRouter, pathPart, queryText, type Visit } from '../../web/visit.js';
import { sendStep } from '../authorization-flow.js';
import type { Entry } from '../entry.js';
import { enterFromOutside, loginRequestFor, sendOutsideProblem, withEntryOfRequest } from './requests.js';

const LINKS_PAGE = '/account/security/providers';

const upstream = (): Promise<typeof import('../../../accounts/outside/upstream.js')> =>
  import('../../../accounts/outside/upstream.js');

export function addProviderRoutes(pages: PageRouter): void {
  pages.get('/ap/providers/:id/callback', comeBack);
}

/** The provider that the browser goes straight on to, where there is nothing else to choose. */
export async function onlyProviderOf(deps: HttpDeps): Promise<Provider | undefined> {
  const providers = deps.accountPolicy.passwordLogin ? [] : await providersOf(deps);
  return providers.length === 1 ? providers[0] : undefined;
}

export function sendToProvider(
  visit: Visit,
  entry: Entry,
  provider: Provider,
  session?: Session,
): Promise<FastifyReply> {
  return begin(visit, entry, provider, loginRequestFor(visit, entry, session));
}

/** The caller must have seen a recent sign-in. */
export function sendToLinkProvider(visit: UserVisit, provider: Provider): Promise<FastifyReply> {
  const entry = { journey: { page: LINKS_PAGE } };
  const { id: userId, accessGeneration } = visit.user;
  return begin(visit, entry, provider, { ...loginRequestFor(visit, entry), linking: { userId, accessGeneration } });
}

async function begin(visit: Visit, entry: Entry, provider: Provider, request: NewLoginRequest): Promise<FastifyReply> {
  const url = await (await upstream()).beginAtProvider(visit.deps, provider, request, visit.request.ip);
  return typeof url === 'string' ? redirect(visit, url) : sendFailure(visit, entry, provider, url);
}

async function sendFailure(
  visit: Visit,
  entry: Entry,
  provider: Provider,
  { problem, reason }: Failure,
): Promise<FastifyReply> {
  const { deps, request } = visit;
  const { authorization } = entry;
  if (problem !== 'providerCancelled')
    deps.log.warn({ requestId: request.id }, `Signing in at the provider "${provider.id}" failed. ${reason}`);
  else if (authorization && (await onlyProviderOf(deps)))
    return sendStep(visit, authorization, deny(deps, authorization), 'byUser');
  return sendOutsideProblem(visit, problem, entry, provider.name);
}

async function comeBack(visit: Visit): Promise<FastifyReply> {
  const { deps } = visit;
  const id = pathPart(visit, 'id');
  const provider = await findProvider(deps, id);
  const request = await findLoginRequest(deps, queryText(visit, 'state'));
  // RFC 9700 §4.4.2: each provider has a return URL of its own, so none can answer for another.
  if (request?.providerId !== id) return provider ? sendOutsideProblem(visit, 'expired') : sendNotFoundPage(visit);
  // It was removed or got another issuer meanwhile, so the code goes nowhere.
  if (!provider || provider.ref !== request.providerRef)
    return withEntryOfRequest(visit, request, async (entry) => sendOutsideProblem(visit, 'expired', entry));
  const problem = await spendLoginRequest(deps, request, (browser) => isOwnFormToken(deps, visit.request, browser));
  return withEntryOfRequest(visit, request, async (entry) => {
    if (problem) return sendOutsideProblem(visit, problem, entry);
    const said = await (await upstream()).finishAtProvider(
      deps,
      provider,
      request,
      new URLSearchParams(rawQuery(visit.request)),
    );
    if ('problem' in said) return sendFailure(visit, entry, provider, said);
    return request.linking
      ? link(visit, request.linking, provider, said)
      : signIn(visit, entry, request, provider, said);
  });
}

async function signIn(
  visit: Visit,
  entry: Entry,
  request: LoginRequest,
  provider: Provider,
  said: Attestation,
): Promise<FastifyReply> {
  const user = await signInByIdentity(visit.deps, provider, said);
  if (typeof user === 'string') return sendOutsideProblem(visit, user, entry, provider.name);
  const now = visit.deps.clock.now();
  // A provider that does not say when may have shown nothing, unless it was asked for a fresh sign-in.
  const signedInAt = Math.min(said.signedInAt ?? (request.signedInSince === undefined ? now - RECENT : now), now);
  const how = {
    method: 'provider',
    credential: provider.issuer,
    providerRef: provider.ref,
    remembered: false,
    amr: said.amr,
    signedInAt,
  } as const;
  return enterFromOutside(visit, entry, request, user, how, provider.name);
}

async function link(
  visit: Visit,
  { userId, accessGeneration }: NonNullable<LoginRequest['linking']>,
  provider: Provider,
  said: Attestation,
): Promise<FastifyReply> {
  const session = await currentSession(visit);
  if (session?.user.id !== userId || session.user.accessGeneration !== accessGeneration)
    return redirectToPage(visit, `${LINKS_PAGE}?dropped=1`);
  if (await linkIdentity(visit.deps, session.user, provider, said)) return finish(visit, LINKS_PAGE, 'providerLinked');
  return redirectToPage(visit, `${LINKS_PAGE}?taken=${provider.id}`);
}
