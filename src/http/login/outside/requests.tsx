import { tagsIn } from '../../../text/tags.js';

// What a hand-off and a provider share: the question that goes out, and the pages for a way back that fails.

import type { FastifyReply } from 'fastify';
import { AccessEndedError } from '../../../access/generation.js';
import { hasAuthenticator } from '../../../accounts/factors/authenticator.js';
import { isTooOld, type LoginRequest, type NewLoginRequest } from '../../../accounts/outside/login-requests.js';
import { RECENT } from '../../../accounts/sign-in/sessions.js';
import { OAuthError } from '../../../oauth/errors.js';
import { MINUTE, SECOND } from '../../../platform/clock.js';
import type { Session } from '../../../store/accounts/sessions.js';
import type { User } from '../../../store/accounts/users.js';
import { type Catalogue, say } from '../../../text/catalogue.js';
import { formToken } from '../../web/csrf.js';
import { type Journey, pathWith } from '../../web/journey.js';
import { sendPage } from '../../web/send.js';
import type { Visit } from '../../web/visit.js';
import { type Entry, type EntryWay, enter, entryLinks, withEntryOf } from '../entry.js';
import { OutsideProblemPage } from '../views/outside.js';

export type OutsideProblem = keyof Catalogue['outside']['problems'] | 'providerCancelled';

export function loginRequestFor(
  { deps, request, reply, wishes }: Visit,
  { journey, authorization }: Entry,
  session?: Session,
): NewLoginRequest {
  const { client, scopes = [], prompt = [], openid, loginHint, locales = [] } = authorization ?? {};
  const isAgain = 'page' in journey && journey.again;
  const maxAge = prompt.includes('login') ? 0 : openid?.maxAgeSeconds;
  const now = deps.clock.now();
  return {
    question: {
      application: client ? { id: client.application.id, name: client.application.name } : null,
      clientId: client?.id ?? null,
      scopes: scopes.map(({ name }) => name),
      prompt: [
        ...new Set([
          ...prompt,
          ...(isAgain ? ['login'] : []),
          ...(journey.switching ? ['login', 'select_account'] : []),
        ]),
      ],
      maxAge: openid?.maxAgeSeconds ?? null,
      loginHint: session?.user.email ?? loginHint ?? null,
      locale:
        wishes?.chosen ??
        locales[0] ??
        wishes?.asked ??
        wishes?.saved ??
        tagsIn(request.headers['accept-language'] ?? '')[0] ??
        null,
    },
    errand: journey,
    browser: formToken(deps, request, reply),
    // A minute is left, or the page that needs a recent sign-in could send the browser round again at once.
    signedInSince: isAgain ? now - RECENT + MINUTE : maxAge === undefined ? undefined : now - maxAge * SECOND,
  };
}

export function withEntryOfRequest(
  visit: Visit,
  { errand }: LoginRequest,
  work: (entry: Entry) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  return withEntryOf(visit, errand as Journey, work);
}

export function isSilent({ authorization }: Entry): boolean {
  return authorization?.prompt.includes('none') ?? false;
}

/** Names the cause, and leads on: to a new try, or back to the app. `place` is the provider's name, if it is one. */
export function sendOutsideProblem(
  visit: Visit,
  problem: OutsideProblem,
  entry?: Entry,
  place: string = visit.deps.brand.name,
): FastifyReply {
  visit.request.failure = problem;
  if (entry && isSilent(entry)) throw new OAuthError('login_required', 'The user would have to sign in.');
  const needsAnother = problem === 'disabled' || problem === 'signUpClosed' || problem === 'accountTaken';
  const journey: Journey | undefined = entry && (needsAnother ? { ...entry.journey, switching: true } : entry.journey);
  const words = visit.text.outside.problems[problem === 'providerCancelled' ? 'rejected' : problem];
  const page = (
    <OutsideProblemPage
      title={say(words.title, { place })}
      advice={say(words.advice, { place })}
      retry={journey ? pathWith(visit.deps, '/ap/signin', journey) : undefined}
      needsAnother={needsAnother}
      links={entry && entryLinks(visit.deps, entry)}
      requestId={problem === 'providerDown' || problem === 'providerRefused' ? visit.request.id : undefined}
    />
  );
  return sendPage(visit, page, problem === 'providerDown' ? 503 : needsAnother ? 403 : 400);
}

/** For someone whom the site or a provider has vouched for. */
export async function enterFromOutside(
  visit: Visit,
  entry: Entry,
  request: LoginRequest,
  user: User,
  how: EntryWay & { signedInAt: number },
  place?: string,
): Promise<FastifyReply> {
  if (user.disabled) return sendOutsideProblem(visit, 'disabled', entry);
  if (isTooOld(request, how.signedInAt)) {
    // OpenID Connect Core §3.1.2.1
    if (entry.authorization)
      throw new OAuthError('login_required', 'The sign-in is older than prompt=login or max_age allows.');
    return sendOutsideProblem(visit, 'tooOld', entry, place);
  }
  if (isSilent(entry) && (await hasAuthenticator(visit.deps, user)))
    throw new OAuthError('login_required', 'The user would have to enter a code.');
  return enter(visit, { ...entry.journey, switching: undefined }, user, how).catch((error: unknown) => {
    if (error instanceof AccessEndedError) return sendOutsideProblem(visit, 'changed', entry);
    throw error;
  });
}
