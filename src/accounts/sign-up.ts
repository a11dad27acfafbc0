import { audit } from '../access/audit.js';
import { inTransaction } from '../access/deps.js';
import { createLink, type Errand, type MailedLink, type SignUpDetails } from '../access/links.js';
import { sendMail, withMailAllowance } from '../access/mailing.js';
import { type Counter, countAttempt, ifAllowed, type Limit, networkOf, waitFor } from '../access/throttle.js';
import { HOUR, MINUTE, SECOND } from '../platform/clock.js';
import { checkEmail, type EmailProblem, emailKeyOf } from '../platform/email-address.js';
import type { User } from '../store/accounts/users.js';
import { strongestOf } from '../text/languages.js';
import { askToConfirmAddress } from './addresses.js';
import { storeNewUser } from './changes.js';
import type { AccountDeps } from './deps.js';
import { findUserByEmail } from './finding-users.js';
import { hashPassword } from './passwords/hash.js';
import { isHashingOverloaded, OVERLOAD_WAIT } from './passwords/hashing-queue.js';
import { checkNewPassword, type PasswordProblem } from './passwords/policy.js';
import { checkName, checkPostalCode, type NameProblem, type PostalCodeProblem } from './profile-fields.js';

const attempts: Limit = { name: 'sign-up', free: 100, firstWait: 30 * SECOND, longestWait: 15 * MINUTE, window: HOUR };
/** "That address is taken" tells who has an account, so a network hears it only a few times. */
const takenAddresses: Limit = { ...attempts, name: 'sign-up-taken', free: 10 };

export interface SignUpForm {
  name: string;
  email: string;
  postalCode: string;
  password: string;
  remembered: boolean;
  /** Whether the form says that sending it accepts the operator's terms. */
  acceptsTerms: boolean;
}

export interface SignUpSource {
  address: string;
  /** Names this browser, so that a mailed link opened in it need not ask for the password again. */
  browser: string;
  errand: Errand;
  /** Where a link leads that is opened once the login has gone on. */
  afterwards: Errand;
}

export interface SignUpProblems {
  name?: NameProblem;
  email?: EmailProblem | 'emailTaken';
  postalCode?: PostalCodeProblem;
  password?: PasswordProblem;
}

export type SignUpResult =
  | { outcome: 'created'; user: User }
  | { outcome: 'mailed'; email: string }
  | { outcome: 'refused'; problems: SignUpProblems }
  | { outcome: 'slowed'; wait: number };

export async function signUp(deps: AccountDeps, form: SignUpForm, source: SignUpSource): Promise<SignUpResult> {
  const { address } = source;
  const attemptCounter: Counter = { limit: attempts, subject: networkOf(address) };
  const takenCounter: Counter = { limit: takenAddresses, subject: networkOf(address) };
  const wait = (await waitFor(deps, [takenCounter])) || (await ifAllowed(deps, [attemptCounter]));
  if (wait > 0) return { outcome: 'slowed', wait };

  const name = checkName(form.name);
  const email = checkEmail(form.email);
  const postalCode = checkPostalCode(form.postalCode);
  const password = await checkNewPassword(deps.accountPolicy, form.password, [name.value ?? '', email.value ?? '']);
  if (name.problem || email.problem || postalCode.problem || password) {
    const problems = { name: name.problem, email: email.problem, postalCode: postalCode.problem, password };
    return { outcome: 'refused', problems };
  }

  if (isHashingOverloaded()) return { outcome: 'slowed', wait: OVERLOAD_WAIT };
  const details = {
    name: name.value,
    email: email.value,
    emailKey: emailKeyOf(email.value),
    postalCode: postalCode.value || null,
    emailVerified: false,
    passwordHash: await hashPassword(form.password),
    language: strongestOf(deps.wishes),
    termsAcceptedAt: form.acceptsTerms ? deps.clock.now() : undefined,
  };
  if (deps.accountPolicy.requiresVerifiedEmail) return signUpByMail(deps, details, form.remembered, source);

  return createAccount(deps, details, takenCounter, source);
}

function createAccount(
  outer: AccountDeps,
  details: SignUpDetails,
  takenCounter: Counter,
  { address, afterwards }: SignUpSource,
): Promise<SignUpResult> {
  return inTransaction(outer, async (deps): Promise<SignUpResult> => {
    // Asked again, since requests sent together all pass the check before hashing.
    const wait = await waitFor(deps, [takenCounter]);
    if (wait > 0) return { outcome: 'slowed', wait };
    const user = await storeNewUser(deps, details);
    if (user) {
      await audit(deps, 'signed-up', { userId: user.id, address });
      await askToConfirmAddress(deps, user, details.email, afterwards, address);
      return { outcome: 'created', user };
    }
    await countAttempt(deps, [takenCounter]);
    return { outcome: 'refused', problems: { email: 'emailTaken' } };
  });
}

/** No account exists until the link is used, so neither this form nor a later sign-in shows whether one did before. */
async function signUpByMail(
  outer: AccountDeps,
  details: SignUpDetails,
  remembered: boolean,
  { address, browser, errand }: SignUpSource,
): Promise<SignUpResult> {
  const { email } = details;
  const wait = await withMailAllowance(outer, { kind: 'signUp', to: email, address }, async (deps) => {
    const owner = await findUserByEmail(deps, email);
    if (owner?.disabled) return;
    const token = await (owner
      ? createLink(deps, 'reset', owner, { errand })
      : createLink(deps, 'signUp', undefined, { details, browser, remembered, errand }));
    await sendMail(deps, owner ?? { email }, { kind: owner ? 'alreadyRegistered' : 'finishSignUp', token });
  });
  return wait > 0 ? { outcome: 'slowed', wait } : { outcome: 'mailed', email };
}

/** The caller must have seen that this is who filled in the form, or a stranger's password would open the account. */
export function finishSignUp(outer: AccountDeps, link: MailedLink<'signUp'>): Promise<User | undefined> {
  return inTransaction(outer, async (deps) => {
    if (!(await deps.store.links.spend(link.tokenHash))) return undefined;
    const user = await storeNewUser(deps, { ...link.details, emailVerified: true });
    if (user) await audit(deps, 'signed-up', { userId: user.id });
    return user;
  });
}
