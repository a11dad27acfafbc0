import { emailKeyOf } from '../../platform/email-address.js';
import { MAX_EMAIL_LENGTH } from '../../platform/limits.js';
import { tidyLine } from '../../platform/typed-text.js';
import { plainWordsOf } from '../../store/accounts/name-keys.js';
import type { SearchKey, Term } from '../../store/accounts/user-search.js';
import type { User } from '../../store/accounts/users.js';
import type { OperatorDeps } from '../deps.js';
import { findUserByAccountId, ID_MARK } from '../users.js';

export const USERS_PER_PAGE = 30;
/** Up to this many accounts, each is looked into. Beyond it only indexes are read, which know how a text starts. */
const FEW_USERS = 10_000;
const MAX_TERMS = 4;

export interface Found {
  users: User[];
  hasMore: boolean;
  /** Whether only the starts of addresses and names were compared. */
  byStartsOnly: boolean;
}

/** A cursor holds the time and the id of the last user of a page. */
export async function newestUsers({ store }: OperatorDeps, cursor: string): Promise<{ users: User[]; next?: string }> {
  const [, time, id] = /^(\d{1,15})-([0-9a-f]{32})$/.exec(cursor) ?? [];
  const found = await store.userSearch.newest(id ? { createdAt: Number(time), id } : undefined, USERS_PER_PAGE + 1);
  const users = found.slice(0, USERS_PER_PAGE);
  const last = found.length > USERS_PER_PAGE ? users.at(-1) : undefined;
  return { users, next: last && `${last.createdAt}-${last.id}` };
}

/** By an id, an address, a domain, a username or a name, in any letter case, and with or without accents. Best first. */
export async function searchUsers(deps: OperatorDeps, given: string, fewUsers: number = FEW_USERS): Promise<Found> {
  const { userSearch, users } = deps.store;
  const text = tidyLine(given.slice(0, 2 * MAX_EMAIL_LENGTH));
  // An address is pasted with what stood around it, as in "Ana <ana@example.com>," or "mailto:ana@example.com".
  const address = /[^\s<>()[\]"',;:]*(?:'[^\s<>()[\]"',;:]+)*[@＠][^\s<>()[\]"',;:]*/
    .exec(text)?.[0]
    .replace(/\.$/, '');
  const terms = address ? [{ typed: emailKeyOf(address), plain: '' }] : termsOf(text);
  const limit = USERS_PER_PAGE + 1;
  const found = new Map<string, User>();
  const take = (more: (User | undefined)[]): void => {
    for (const user of more) if (user && !found.has(user.id)) found.set(user.id, user);
  };

  const id = text.startsWith(ID_MARK) ? text.slice(ID_MARK.length) : text;
  take([await findUserByAccountId(deps, id), await users.find(id)]);
  for (const [key, start, others] of startsOf(terms))
    if (start && found.size < limit) take(await userSearch.startingWith(key, start, others, limit));
  const byStartsOnly = await userSearch.hasMoreThan(fewUsers);
  if (!byStartsOnly && terms.length > 0 && found.size < limit) take(await userSearch.holding(terms, limit));
  return { users: [...found.values()].slice(0, USERS_PER_PAGE), hasMore: found.size >= limit, byStartsOnly };
}

function termsOf(text: string): Term[] {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .split(/[\s,;"“”„]+/)
    .filter(Boolean)
    .slice(0, MAX_TERMS)
    .map((typed) => ({ typed, plain: plainWordsOf(typed).join(' ') }));
}

function startsOf(terms: Term[]): [SearchKey, start: string, others: Term[]][] {
  const typed = terms.map((term) => term.typed).join(' ');
  const name = terms
    .map((term) => term.plain)
    .join(' ')
    .trim();
  const whole: [SearchKey, string][] = [
    ['email_key', typed],
    ['shared_email_key', typed],
    ['username_key', typed],
    ['name_key', name],
    ['surname_key', name],
    ['domain', typed.replace(/^(?=[^@])/, '@')],
  ];
  // A name may have more words than were typed, or have them in another order.
  const eachWord = (terms.length > 1 ? terms : []).flatMap(({ plain }) =>
    (['surname_key', 'name_key'] as const).map((key): [SearchKey, string, Term[]] => [key, plain, terms]),
  );
  return [...whole.map(([key, start]): [SearchKey, string, Term[]] => [key, start, []]), ...eachWord.slice(0, 4)];
}
