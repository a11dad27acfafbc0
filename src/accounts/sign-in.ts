import { lengthOf } from '../platform/typed-text.js';
import type { User } from '../store/users.js';
import type { AccountDeps } from './deps.js';
import { knownBrowserId } from './known-browser.js';
import { MAX_PASSWORD_LENGTH, verifyPassword } from './password-hash.js';
import { emailKeyOf } from './profile-fields.js';
import { type AttemptSource, allowanceOf, settleAttempt } from './sign-in-limits.js';

export interface SignInAttempt {
  email: string;
  password: string;
  address: string;
  browserMark: string | undefined;
}

export type SignInResult =
  | { outcome: 'signedIn'; user: User }
  | { outcome: 'refused' }
  | { outcome: 'disabled' }
  | { outcome: 'slowed'; wait: number };

/** An unknown address takes the same path as a wrong password: the same limits, the same hashing, the same answer. */
export async function checkCredentials(deps: AccountDeps, attempt: SignInAttempt): Promise<SignInResult> {
  if (lengthOf(attempt.password) > MAX_PASSWORD_LENGTH) return { outcome: 'refused' };
  const emailKey = emailKeyOf(attempt.email);
  const source: AttemptSource = {
    emailKey,
    address: attempt.address,
    knownBrowserId: knownBrowserId(deps, attempt.browserMark, emailKey),
  };
  const allowance = await allowanceOf(deps, source);
  if (allowance.wait > 0) return { outcome: 'slowed', wait: allowance.wait };

  const user = await deps.store.users.findByEmail(emailKey);
  const matches = await verifyPassword(user?.passwordHash, attempt.password);

  const wait = await settleAttempt(deps, source, matches);
  if (wait > 0) return { outcome: 'slowed', wait };
  if (!user || !matches) return { outcome: 'refused' };
  return user.disabled ? { outcome: 'disabled' } : { outcome: 'signedIn', user };
}
