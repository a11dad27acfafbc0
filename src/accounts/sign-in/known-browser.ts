import { DAY } from '../../platform/clock.js';
import { randomId } from '../../platform/random.js';
import type { User } from '../../store/accounts/users.js';
import type { AccountDeps } from '../deps.js';

const KIND = 'browser-mark';
const MAX_ACCOUNTS = 5;
export const BROWSER_MARK_LIFE: number = 180 * DAY;

/** A signed note, kept by a browser, of the accounts it has signed in to. It lets nobody in: it only spares a wait. */
interface BrowserMark {
  id: string;
  accounts: [tag: string, until: number][];
}

/** It names no account to whoever reads the cookie, and changes when the account's access ends. */
function tagOf(deps: AccountDeps, { id, accessGeneration }: User): string {
  return deps.keys.lookupHash(KIND, `${id} ${accessGeneration}`);
}

function read(deps: AccountDeps, mark: string | undefined): BrowserMark | undefined {
  const known = mark === undefined ? undefined : deps.keys.verify<BrowserMark>(KIND, mark);
  return known && { id: known.id, accounts: known.accounts.filter(([, until]) => until > deps.clock.now()) };
}

export function knownBrowserId(deps: AccountDeps, mark: string | undefined, user: User): string | undefined {
  const known = read(deps, mark);
  return known?.accounts.some(([tag]) => tag === tagOf(deps, user)) ? known.id : undefined;
}

/** The browser's mark with this account added. */
export function markBrowser(deps: AccountDeps, mark: string | undefined, user: User): string {
  const known = read(deps, mark);
  const tag = tagOf(deps, user);
  const others = known?.accounts.filter(([other]) => other !== tag) ?? [];
  const accounts = [[tag, deps.clock.now() + BROWSER_MARK_LIFE], ...others.slice(0, MAX_ACCOUNTS - 1)];
  return deps.keys.sign(KIND, { id: known?.id ?? randomId(), accounts });
}
