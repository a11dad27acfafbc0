import { inTransaction } from '../access/deps.js';
import { endAccess } from '../access/generation.js';
import { removeAuthenticator } from '../accounts/factors/authenticator.js';
import { removePasskeys } from '../accounts/factors/passkeys.js';
import { findUserByEmail } from '../accounts/finding-users.js';
import { takeAccountBack } from '../accounts/passwords/changing.js';
import { hashPassword } from '../accounts/passwords/hash.js';
import { checkNewPassword } from '../accounts/passwords/policy.js';
import { checkName, checkPostalCode } from '../accounts/profile-fields.js';
import { checkEmail, emailKeyOf } from '../platform/email-address.js';
import { randomId } from '../platform/random.js';
import { SetupError } from '../platform/setup-error.js';
import type { Checked } from '../platform/typed-text.js';
import type { User } from '../store/accounts/users.js';
import { fields } from '../text/en/common.js';
import { deleteAccount } from './deleting-accounts.js';
import { auditOperator, type OperatorDeps } from './deps.js';

export interface NewAccount {
  email: string;
  name: string;
  postalCode?: string;
  /** One is made where none is given. */
  password?: string;
}

/** It knows which value was refused, so that each door can call that by its own name for it. */
export class BadFieldError extends SetupError {
  constructor(
    readonly field: keyof NewAccount,
    readonly remedy: string,
  ) {
    super(`${field} cannot be used. ${remedy}`);
  }
}

export async function requireUser(deps: OperatorDeps, email: string): Promise<User> {
  const user = await findUserByEmail(deps, email);
  if (!user) throw new SetupError(`No user has the address "${email}". See "foyer users list".`);
  return user;
}

/** Page by page: all, or those whose address holds `search`. */
export function listUsers({ store }: OperatorDeps, search: string = ''): AsyncIterable<User[]> {
  return store.users.pages(search.trim().toLowerCase());
}

function accepted(field: keyof NewAccount, checked: Checked<keyof typeof fields.problems>): string {
  if (checked.problem) throw new BadFieldError(field, fields.problems[checked.problem]);
  return checked.value;
}

async function newPassword(
  { accountPolicy }: OperatorDeps,
  given: string | undefined,
  knownWords: (string | null)[],
): Promise<{ passwordHash: string; madePassword: string | undefined }> {
  const problem = given !== undefined && (await checkNewPassword(accountPolicy, given, knownWords));
  if (problem) throw new BadFieldError('password', fields.passwordProblems(accountPolicy)[problem]);
  const password = given ?? randomId();
  return { passwordHash: await hashPassword(password), madePassword: given === undefined ? password : undefined };
}

/** The address is taken as confirmed. */
export async function addUser(
  outer: OperatorDeps,
  given: NewAccount,
): Promise<{ user: User; madePassword: string | undefined }> {
  const email = accepted('email', checkEmail(given.email));
  const name = accepted('name', checkName(given.name));
  const postalCode = accepted('postalCode', checkPostalCode(given.postalCode ?? '')) || null;
  const { passwordHash, madePassword } = await newPassword(outer, given.password, [name, email]);
  const details = { email, emailKey: emailKeyOf(email), name, postalCode, emailVerified: true, passwordHash };
  return inTransaction(outer, async (deps) => {
    const user = await deps.store.users.add(randomId(), details, deps.clock.now());
    if (!user)
      throw new SetupError(`${email} already has an account. Use "foyer users reset-password" to get into it.`);
    await auditOperator(deps, 'users add', user.id);
    return { user, madePassword };
  });
}

/** Runs `work` and records it, in one transaction. */
function change<Result>(
  outer: OperatorDeps,
  user: User,
  action: string,
  work: (deps: OperatorDeps) => Promise<Result>,
): Promise<Result> {
  return inTransaction(outer, async (deps) => {
    const result = await work(deps);
    await auditOperator(deps, `users ${action}`, user.id);
    return result;
  });
}

export function disableUser(outer: OperatorDeps, user: User): Promise<void> {
  return change(outer, user, 'disable', async (deps) => {
    await endAccess(deps, user);
    await deps.store.users.setDisabledAt(user.id, deps.clock.now());
  });
}

export function enableUser(outer: OperatorDeps, user: User): Promise<void> {
  return change(outer, user, 'enable', ({ store }) => store.users.setDisabledAt(user.id, null));
}

export async function resetUsersPassword(
  outer: OperatorDeps,
  user: User,
  password: string | undefined,
): Promise<{ removedApps: number; madePassword: string | undefined }> {
  const { passwordHash, madePassword } = await newPassword(outer, password, [user.name, user.email]);
  const { removedApps } = await change(outer, user, 'reset-password', (deps) =>
    takeAccountBack(deps, user, passwordHash),
  );
  return { removedApps, madePassword };
}

export function resetUsersFactors(outer: OperatorDeps, user: User): Promise<void> {
  return change(outer, user, 'reset-second-factor', async (deps) => {
    await endAccess(deps, user);
    await removeAuthenticator(deps, user);
    await removePasskeys(deps, user);
  });
}

export function deleteUser(outer: OperatorDeps, user: User): Promise<void> {
  return change(outer, user, 'delete', async (deps) => {
    await endAccess(deps, user);
    const inTheWay = (await deleteAccount(deps, user)).map(({ name }) => name);
    if (inTheWay.length > 0)
      throw new SetupError(
        `They are the only member of ${inTheWay.join(', ')}, whose apps would have no owner. Disable them instead, or give it another member.`,
      );
  });
}

export async function setConsoleAllowed(outer: OperatorDeps, user: User, consoleAllowed: boolean): Promise<void> {
  if (consoleAllowed && !user.emailVerified)
    throw new SetupError(
      `${user.email} is not confirmed, so the account may be a stranger's. Nothing was changed. Have its owner open the mailed link, or reset the password by mail.`,
    );
  await change(outer, user, consoleAllowed ? 'allow-console' : 'allow-console --revoke', ({ store }) =>
    store.users.update(user.id, { consoleAllowed }),
  );
}
