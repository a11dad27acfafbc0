// Apps key their own accounts on a username. So it is stored, no two are alike, and only the operator chooses one.
import { MAX_NAME_LENGTH } from '../platform/limits.js';
import { randomId } from '../platform/random.js';
import { type Checked, lengthOf, tidyLine } from '../platform/typed-text.js';
import type { User, Username } from '../store/accounts/users.js';
import type { AccountDeps } from './deps.js';

const MAX_STEM_LENGTH = 20;

export class UsernameTakenError extends Error {
  override readonly name: string = 'UsernameTakenError';

  constructor(readonly holder: User) {
    super('Another account has this username.');
  }
}

export function checkUsername(typed: string): Checked<'usernameUnfit'> {
  const value = tidyLine(typed.replace(/\p{Default_Ignorable_Code_Point}/gu, ''));
  return value !== '' && lengthOf(value) <= MAX_NAME_LENGTH ? { value } : { problem: 'usernameUnfit' };
}

/** Through capitals, so that ß and ss are one, and so are σ and ς. */
export function toUsername(text: string): Username {
  return { text, key: text.normalize('NFKC').toUpperCase().toLowerCase() };
}

/** Inside a transaction, which then holds the name. */
export async function requireFreeUsername({ store }: AccountDeps, text: string, userId?: string): Promise<Username> {
  const username = toUsername(text);
  await store.lock(`username ${username.key}`);
  const [holder] = await store.users.withUsernames([username.key]);
  if (holder && holder.id !== userId) throw new UsernameTakenError(holder);
  return username;
}

/** For an account that has none, such as `pat-7f3a9c`. It stays when the name changes. Undefined once the account is gone. */
export async function makeUsername({ store }: AccountDeps, userId: string): Promise<string | undefined> {
  for (;;) {
    const user = await store.users.find(userId);
    if (user?.username !== null) return user?.username;
    await store.users.offerUsername(userId, toUsername(`${stemOf(user)}-${randomId().slice(0, 6)}`));
  }
}

/** ASCII, starting with a letter, which is all that the strictest apps take. */
function stemOf({ name, extraProfile }: User): string {
  const words = (extraProfile.givenName ?? name ?? '')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u);
  return words.find((word) => /^[a-z][a-z0-9]*$/.test(word))?.slice(0, MAX_STEM_LENGTH) ?? 'user';
}
