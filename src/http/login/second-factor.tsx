import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { checkSecondFactor, hasAuthenticator } from '../../accounts/factors/authenticator.js';
import type { User } from '../../store/accounts/users.js';
import { type Journey, pathWith } from '../web/journey.js';
import { hear } from '../web/language.js';
import { guesserOf, sendRefusal } from '../web/password-form.js';
import { redirectToPage, sendPage } from '../web/send.js';
import { type PageRouter, pageToReturnTo, type Visit } from '../web/visit.js';
import { type EntryWay, enter, withCode } from './entry.js';
import { readHalfSignedIn } from './half-signed-in.js';
import { SecondFactorPage } from './views/second-factor.js';

interface WaitingVisit extends Visit {
  journey: Journey;
  how: EntryWay;
  user: User;
}

export function addSecondFactorRoutes(pages: PageRouter): void {
  const waiting = pages.guarded(afterPassword);
  waiting.get('/ap/second-factor', async (visit) => sendPage(visit, page(visit)));
  waiting.post('/ap/second-factor', async (visit, form) => {
    const refusal = await checkSecondFactor(visit.deps, visit.user, form.text('code'), guesserOf(visit), 'password');
    const wayIn = refusal?.outcome === 'slowed' ? ` ${visit.text.factors.otherWaysIn}` : '';
    if (refusal)
      return sendRefusal(visit, refusal, (problem) => page(visit, problem + wayIn), visit.text.factors.wrongCode);
    return enter(visit, visit.journey, visit.user, withCode(visit.how));
  });
}

async function afterPassword(
  visit: Visit,
  next: (visit: WaitingVisit) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  const { journey, how, user } = await readHalfSignedIn<EntryWay>(visit);
  hear(visit, 'saved', [user?.language]);
  if (user && (await hasAuthenticator(visit.deps, user))) return next({ ...visit, journey, how, user });
  return redirectToPage(visit, pathWith(visit.deps, '/ap/signin', journey));
}

function page(visit: WaitingVisit, problem?: string): VNode {
  return (
    <SecondFactorPage
      action={pageToReturnTo(visit)}
      back={pathWith(visit.deps, '/ap/signin', visit.journey)}
      problem={problem}
    />
  );
}
