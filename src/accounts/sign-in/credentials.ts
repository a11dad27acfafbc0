import { emailKeyOf } from '../../platform/email-address.js';
import { MAX_PASSWORD_LENGTH } from '../../platform/limits.js';
import { lengthOf } from '../../platform/typed-text.js';
import type { AccountDeps } from '../deps.js';
import { findOwnAccount } from '../finding-users.js';
import type { PasswordUser } from '../own-login.js';
import { hashPassword, isOwnHash, verifyPassword } from '../passwords/hash.js';
import { hashingFor, isHashingOverloaded, OVERLOAD_WAIT } from '../passwords/hashing-queue.js';
import { knownBrowserId } from './known-browser.js';
import { type AttemptSource, allowanceOf, settleAttempt } from './limits.js';

/** Where a password or a code comes from, which decides whose limits it counts against. */
export interface Guesser {
  address: string;
  browserMark: string | undefined;
}

export interface PasswordAttempt extends Guesser {
  password: string;
}

export type PasswordRefusal = { outcome: 'refused' } | { outcome: 'slowed'; wait: number };
export type SignInResult = { outcome: 'signedIn'; user: PasswordUser } | { outcome: 'disabled' } | PasswordRefusal;

/** An unknown address takes the same path as a wrong password: the same limits, the same hashing, the same answer. */
export async function checkCredentials(
  deps: AccountDeps,
  email: string,
  attempt: PasswordAttempt,
): Promise<SignInResult> {
  const user = await findOwnAccount(deps, email);
  const refusal = await checkPassword(deps, user ?? { emailKey: emailKeyOf(email) }, attempt);
  if (refusal || !user) return refusal ?? { outcome: 'refused' };
  if (user.disabled) return { outcome: 'disabled' };
  if (isOwnHash(user.passwordHash)) return { outcome: 'signedIn', user };
  // An imported hash is replaced now, the one time that we have the password.
  const passwordHash = await hashPassword(attempt.password);
  await deps.store.users.upgradeHash(user.id, user.passwordHash, passwordHash);
  return { outcome: 'signedIn', user: { ...user, passwordHash } };
}

/** Every form that asks for a password comes through here, so none offers a way around the limits on guessing. */
export async function checkPassword(
  deps: AccountDeps,
  account: PasswordUser | { id?: undefined; emailKey: string; passwordHash?: string },
  attempt: PasswordAttempt,
): Promise<PasswordRefusal | undefined> {
  if (lengthOf(attempt.password) > MAX_PASSWORD_LENGTH) return { outcome: 'refused' };
  const { emailKey } = account;
  const source: AttemptSource = { userId: account.id, emailKey, address: attempt.address };
  if (account.id !== undefined) {
    const id = knownBrowserId(deps, attempt.browserMark, account);
    if (id) source.knownBrowser = { id, accessGeneration: account.accessGeneration };
  }
  const allowance = await allowanceOf(deps, source);
  if (allowance.wait > 0) return { outcome: 'slowed', wait: allowance.wait };
  const hashing = { emailKey, isKnownBrowser: allowance.isKnownBrowser };
  if (isHashingOverloaded(hashing)) return { outcome: 'slowed', wait: OVERLOAD_WAIT };

  const matches = await hashingFor(hashing, () => verifyPassword(account.passwordHash, attempt.password, deps.keys));
  const wait = await settleAttempt(deps, source, matches);
  if (wait > 0) return { outcome: 'slowed', wait };
  return matches ? undefined : { outcome: 'refused' };
}
