import { addMissingUserKeys, ENDINGS_KEPT, HISTORY_DAYS, userKeyOf } from '../../access/link-history.js';
import { bareUserIdIn } from '../../access/user-ids.js';
import { isAdmitted } from '../../accounts/groups.js';
import { DAY } from '../../platform/clock.js';
import type { Application } from '../../store/apps/applications.js';
import type { PresentLink } from '../../store/oauth/link-history.js';
import type { OAuthDeps } from '../deps.js';
import type { Ending } from './endings.js';

export interface LinkStory {
  madeAt: number;
  /** The start of the day, in UTC. */
  lastUsedAt: number | null;
  /** A paused link's tokens are refused, but may work again. */
  state: 'connected' | 'paused' | 'ended';
  /** Set unless it is connected. */
  ending?: Ending;
  scopes: string[];
  /** What ended a part of it: one login, or a scope. Newest first. */
  events: Ending[];
}

export type LookUp = { outcome: 'found'; links: LinkStory[] } | { outcome: 'malformed' | 'none' | 'notYetSearchable' };

/** Newest first. An id that is nobody's gets the same answer as one whose user never connected this application. */
export async function lookUpLinks(deps: OAuthDeps, application: Application, typed: string): Promise<LookUp> {
  const userId = bareUserIdIn(typed);
  if (!userId) return { outcome: 'malformed' };
  const { linkHistory } = deps.store;
  const key = userKeyOf(deps, application.id, userId);
  const areKeysMissing = await addMissingUserKeys(deps);
  await deps.activity.flushExpiries();
  const present = await linkHistory.present('user_key', key);
  if (!present && areKeysMissing) return { outcome: 'notYetSearchable' };

  const ended = (await linkHistory.ended('user_key', key, deps.clock.now())).map(
    ({ madeAt, usedDay, cause, endedAt }): LinkStory => ({
      madeAt,
      lastUsedAt: usedDay && usedDay * DAY,
      state: 'ended',
      ending: { cause, at: endedAt },
      scopes: [],
      events: [],
    }),
  );
  const links = present ? [await storyOf(deps, application, present), ...ended] : ended;
  return links.length > 0 ? { outcome: 'found', links } : { outcome: 'none' };
}

async function storyOf(deps: OAuthDeps, application: Application, link: PresentLink): Promise<LinkStory> {
  const usedDay = deps.activity.lastUse.dayOf(link.authorizationId, link.usedDay);
  const events: Ending[] = [
    ...(await deps.store.linkHistory.latestRevocations(link, ENDINGS_KEPT)),
    ...(link.expiry ? [link.expiry] : []),
    { cause: 'withdrawn', at: link.withdrawnAt },
  ];
  const since = deps.clock.now() - HISTORY_DAYS * DAY;
  const ending = pauseOf(application, link);
  return {
    madeAt: link.madeAt,
    lastUsedAt: usedDay && usedDay * DAY,
    state: ending ? 'paused' : 'connected',
    ending,
    scopes: link.scopes,
    events: events.filter(({ at }) => (at ?? 0) > since).sort((one, other) => (other.at ?? 0) - (one.at ?? 0)),
  };
}

function pauseOf({ allowedGroups }: Application, { disabledAt, claims }: PresentLink): Ending | undefined {
  if (disabledAt !== null) return { cause: 'disabled', at: disabledAt };
  return isAdmitted(allowedGroups, claims) ? undefined : { cause: 'revoked', at: null };
}
