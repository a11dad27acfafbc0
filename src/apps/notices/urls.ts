import { isIP } from 'node:net';
import { isOnThisMachine } from '../../platform/loopback.js';
import { type Guard, guardFor, mayConnect } from '../../platform/outbound/address-guard.js';
import type { Checked } from '../../platform/typed-text.js';
import type { Application } from '../../store/apps/applications.js';
import { checkPrivacyUrl, type UrlProblem } from '../urls.js';

export type CalledUrlProblem = UrlProblem | 'urlNotPublic';

/** Whose URL it is: undefined for the operator. */
export type UrlOwner = Pick<Application, 'firstParty'> | undefined;

/** The operator's own endpoints and applications may be on its inner network. Any other URL is a stranger's. */
export function guardOf({ issuer }: { issuer: string }, owner: UrlOwner): Guard | undefined {
  return owner && !owner.firstParty ? guardFor(issuer) : undefined;
}

/** For a URL that Foyer will call. It refuses what could never pass the guard, which looks at a name's addresses later. */
export function checkCalledUrl(deps: { issuer: string }, owner: UrlOwner, typed: string): Checked<CalledUrlProblem> {
  const checked = checkPrivacyUrl(typed);
  if (checked.problem) return checked;
  const url = new URL(checked.value);
  if (url.href.includes('#')) return { problem: 'urlHasFragment' };
  const guard = guardOf(deps, owner);
  if (!guard) return checked;
  const address = isOnThisMachine(url.hostname) ? '127.0.0.1' : url.hostname.replace(/^\[|\]$/g, '');
  if (url.protocol === 'http:' && address !== '127.0.0.1') return { problem: 'urlNotHttps' };
  return isIP(address) && !mayConnect(guard, url, address) ? { problem: 'urlNotPublic' } : checked;
}
