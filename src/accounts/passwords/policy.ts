import type { ZxcvbnFactory } from '@zxcvbn-ts/core';
import { MAX_PASSWORD_LENGTH } from '../../platform/limits.js';
import { lengthOf } from '../../platform/typed-text.js';
import type { AccountPolicy } from '../deps.js';
import { normalizePassword } from './hash.js';

export type PasswordProblem = 'passwordTooShort' | 'passwordTooLong' | 'passwordCommon';

/** The blocklist is, in effect, a guesser's first hundred million tries: common passwords, repeats, keyboard runs. */
const MIN_GUESSES = 1e8;
/** The estimate runs on the event loop and its cost grows fast with length, so it reads only the start. */
const ESTIMATED_LENGTH = 48;

let estimator: Promise<ZxcvbnFactory> | undefined;

/** The word lists take memory that a server without sign-ups never needs. */
async function loadEstimator(): Promise<ZxcvbnFactory> {
  const [{ ZxcvbnFactory }, { adjacencyGraphs, dictionary }] = await Promise.all([
    import('@zxcvbn-ts/core'),
    import('@zxcvbn-ts/language-common'),
  ]);
  return new ZxcvbnFactory({
    dictionary,
    graphs: adjacencyGraphs,
    maxLength: ESTIMATED_LENGTH,
    l33tMaxSubstitutions: 10,
  });
}

/**
 * NIST SP 800-63B §3.1.1.2: a length and a blocklist, and no rules of composition.
 * `knownWords` are what anyone would try first for this account, such as its name and address.
 */
export async function checkNewPassword(
  policy: AccountPolicy,
  typed: string,
  knownWords: (string | null)[],
): Promise<PasswordProblem | undefined> {
  const password = normalizePassword(typed);
  if (lengthOf(typed) > MAX_PASSWORD_LENGTH) return 'passwordTooLong';
  // Normalising can turn one character into eighteen, or several into one.
  if (Math.min(lengthOf(typed), lengthOf(password)) < policy.passwordMinLength) return 'passwordTooShort';
  estimator ??= loadEstimator();
  const words = [policy.serviceName, ...knownWords].flatMap((known) =>
    known ? [known, ...known.split(/[\s@.]+/)] : [],
  );
  return (await estimator).check(password, words).guesses < MIN_GUESSES ? 'passwordCommon' : undefined;
}
