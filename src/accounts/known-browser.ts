import { randomId } from '../platform/random.js';
import type { AccountDeps } from './deps.js';

const KIND = 'known-browser';
const MAX_ACCOUNTS = 5;

/** A signed note, kept by a browser, of the accounts it has signed in to. It lets nobody in: it only spares a wait. */
interface BrowserMark {
  id: string;
  accounts: string[];
}

function read(deps: AccountDeps, mark: string | undefined): BrowserMark | undefined {
  return mark === undefined ? undefined : deps.keys.verify<BrowserMark>(KIND, mark);
}

export function knownBrowserId(deps: AccountDeps, mark: string | undefined, emailKey: string): string | undefined {
  const known = read(deps, mark);
  return known?.accounts.includes(deps.keys.lookupHash(KIND, emailKey)) ? known.id : undefined;
}

/** The browser's mark with this account added. */
export function markBrowser(deps: AccountDeps, mark: string | undefined, emailKey: string): string {
  const known = read(deps, mark);
  const accounts = [...new Set([deps.keys.lookupHash(KIND, emailKey), ...(known?.accounts ?? [])])];
  return deps.keys.sign(KIND, { id: known?.id ?? randomId(), accounts: accounts.slice(0, MAX_ACCOUNTS) });
}
