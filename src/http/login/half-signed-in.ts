import { findActiveUser } from '../../accounts/finding-users.js';
import { MINUTE } from '../../platform/clock.js';
import type { User } from '../../store/accounts/users.js';
import { formToken, isOwnFormToken } from '../web/csrf.js';
import { type Journey, LostJourneyError } from '../web/journey.js';
import { queryText, type Visit } from '../web/visit.js';

const KIND = 'half-signed-in';
const LIFE = 15 * MINUTE;

/** A right password, waiting for its second factor. It is no session: it opens the page for the code, and no other. */
interface HalfSignedIn<How> {
  journey: Journey;
  how: How;
  userId: string;
  browser: string;
  accessGeneration: number;
  until: number;
}

export function secondFactorPath<How>({ deps, request, reply }: Visit, journey: Journey, user: User, how: How): string {
  const ticket: HalfSignedIn<How> = {
    journey,
    how,
    userId: user.id,
    browser: formToken(deps, request, reply),
    accessGeneration: user.accessGeneration,
    until: deps.clock.now() + LIFE,
  };
  return `/ap/second-factor?request=${deps.keys.sign(KIND, ticket)}`;
}

/** `user` is undefined once the ticket no longer counts. The journey still does. */
export async function readHalfSignedIn<How>(
  visit: Visit,
): Promise<{ journey: Journey; how: How; user: User | undefined }> {
  const { deps, request } = visit;
  const ticket = deps.keys.verify<HalfSignedIn<How>>(KIND, queryText(visit, 'request'));
  if (!ticket) throw new LostJourneyError();
  const user = await findActiveUser(deps, ticket.userId);
  const counts =
    user !== undefined &&
    ticket.until > deps.clock.now() &&
    ticket.accessGeneration === user.accessGeneration &&
    isOwnFormToken(deps, request, ticket.browser);
  return { journey: ticket.journey, how: ticket.how, user: counts ? user : undefined };
}
