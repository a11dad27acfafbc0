import { lengthOf } from '../platform/typed-text.js';
import type { User } from '../store/users.js';
import type { AccountDeps } from './deps.js';
import { knownBrowserId } from './known-browser.js';
import { MAX_PASSWORD_LENGTH, verifyPassword } from './password-hash.js';
import { emailKeyOf } from './profile-fields.js';
import { type AttemptSource, allowanceOf, settleAttempt } from './sign-in-limits.js';

export interface PasswordAttempt {
  password: string;
  address: string;
  browserMark: string | undefined;
}

export type PasswordRefusal = { outcome: 'refused' } | { outcome: 'slowed'; wait: number };
export type SignInResult = { outcome: 'signedIn'; user: User } | { outcome: 'disabled' } | PasswordRefusal;

/** An unknown address takes the same path as a wrong password: the same limits, the same hashing, the same answer. */
export async function checkCredentials(
  deps: AccountDeps,
  email: string,
  attempt: PasswordAttempt,
): Promise<SignInResult> {
  const emailKey = emailKeyOf(email);
  const user = await deps.store.users.findByEmail(emailKey);
  const refusal = await checkPassword(deps, { emailKey, passwordHash: user?.passwordHash }, attempt);
  if (refusal || !user) return refusal ?? { outcome: 'refused' };
  return user.disabled ? { outcome: 'disabled' } : { outcome: 'signedIn', user };
}

/** Every form that asks for a password comes through here, so none offers a way around the limits on guessing. */
export async function checkPassword(
  deps: AccountDeps,
  { emailKey, passwordHash }: { emailKey: string; passwordHash: string | undefined },
  attempt: PasswordAttempt,
): Promise<PasswordRefusal | undefined> {
  if (lengthOf(attempt.password) > MAX_PASSWORD_LENGTH) return { outcome: 'refused' };
  const source: AttemptSource = {
    emailKey,
    address: attempt.address,
    knownBrowserId: knownBrowserId(deps, attempt.browserMark, emailKey),
  };
  const allowance = await allowanceOf(deps, source);
  if (allowance.wait > 0) return { outcome: 'slowed', wait: allowance.wait };

  const matches = await verifyPassword(passwordHash, attempt.password);
  const wait = await settleAttempt(deps, source, matches);
  if (wait > 0) return { outcome: 'slowed', wait };
  return matches ? undefined : { outcome: 'refused' };
}
