import type { HttpDeps } from '../requests/deps.js';
import { queryParams } from '../requests/params.js';
import type { Visit } from './visit.js';

const KIND = 'journey';

/** The account that a journey may finish with, once its user has shown enough to be let through. */
export interface Approval {
  userId: string;
  until: number;
  /** The scopes that the page put to the user. */
  asked: string[];
}

interface AnyJourney {
  /** Set after "Use another account", so that a place that would sign the same user in again unseen does not. */
  switching?: true;
}

export interface AuthorizeJourney extends AnyJourney {
  /** The query of an authorization request. */
  authorize: string;
  approval?: Approval;
}

export interface PageJourney extends AnyJourney {
  /** One of our own paths, which needs a signed-in user. */
  page: string;
  /** Whether the user is signed in, but has to show again that it is them. */
  again?: boolean;
  /** The site that the user first came from. */
  app?: { name: string; url: string };
}

export const accountJourney: PageJourney = { page: '/account' };

/**
 * Why someone is on the sign-in pages. It travels signed in their URLs, so each tab has its own and nothing is stored.
 * It never expires: the request in it is checked afresh at each step, and grants nothing without a session.
 */
export type Journey = AuthorizeJourney | PageJourney;

export class LostJourneyError extends Error {
  override readonly name: string = 'LostJourneyError';
}

export function pathWith(deps: HttpDeps, path: string, journey: Journey): string {
  return `${path}?request=${deps.keys.sign(KIND, journey)}`;
}

export function journeyOf({ deps, request }: Visit): Journey {
  const signed = queryParams(request).text('request');
  const journey = signed ? deps.keys.verify<Journey>(KIND, signed) : accountJourney;
  if (!journey) throw new LostJourneyError();
  return journey;
}

export function authorizeJourneyOf(visit: Visit): AuthorizeJourney {
  const journey = journeyOf(visit);
  if ('page' in journey) throw new LostJourneyError();
  return journey;
}
