import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import type { Guesser, PasswordAttempt, PasswordRefusal } from '../../accounts/sign-in/credentials.js';
import { sayWait } from '../../text/catalogue.js';
import { browserMarkOf } from './browser-session.js';
import { sendPage, sendSlowedPage } from './send.js';
import type { Visit } from './visit.js';

export function guesserOf(visit: Visit): Guesser {
  return { address: visit.request.ip, browserMark: browserMarkOf(visit) };
}

export function passwordAttempt(visit: Visit, password: string): PasswordAttempt {
  return { password, ...guesserOf(visit) };
}

/** Shows a form again, with the reason why its password did not count. */
export function sendRefusal(
  visit: Visit,
  refusal: PasswordRefusal,
  page: (problem: string) => VNode,
  wrong: string = visit.text.fields.wrongPassword,
): FastifyReply {
  visit.request.failure = refusal.outcome;
  if (refusal.outcome === 'slowed')
    return sendSlowedPage(visit, page(sayWait(visit.text.common.slowed, refusal.wait)), refusal.wait);
  return sendPage(visit, page(wrong), 400);
}
