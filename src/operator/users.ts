import { inTransaction } from '../access/deps.js';
import { endAccess } from '../access/generation.js';
import { createLink } from '../access/links.js';
import { tellOfAccount } from '../access/telling.js';
import { storeNewUser } from '../accounts/changes.js';
import { removeAuthenticator } from '../accounts/factors/authenticator.js';
import { removePasskeys } from '../accounts/factors/passkeys.js';
import { usersWithEmail } from '../accounts/finding-users.js';
import { removeIdentity } from '../accounts/outside/identities.js';
import { handleOf, hasPassword } from '../accounts/own-login.js';
import { takeAccountBack } from '../accounts/passwords/changing.js';
import { hashPassword } from '../accounts/passwords/hash.js';
import { checkNewPassword } from '../accounts/passwords/policy.js';
import { checkName, checkPostalCode } from '../accounts/profile-fields.js';
import { checkEmail, emailKeyOf } from '../platform/email-address.js';
import { randomId } from '../platform/random.js';
import { SetupError } from '../platform/setup-error.js';
import { type Checked, hasControlCharacter } from '../platform/typed-text.js';
import type { User } from '../store/accounts/users.js';
import { fieldRemedies, passwordRemedy } from './account-fields.js';
import { checkPagesCaller, keepAnAdmin } from './admins.js';
import { deleteAccount } from './deleting-accounts.js';
import { auditOperator, type OperatorDeps } from './deps.js';
import { BadFieldError, ConflictError, NotFoundError } from './refusals.js';

export interface NewAccount {
  email: string;
  name: string;
  postalCode?: string;
  /** One is made where none is given. */
  password?: string;
}

/** Says that what follows is an account id, though it may look like an address. */
export const ID_MARK = 'id:';

/** By their account id or their address. One that fits several accounts is refused, and never guessed. */
export async function requireUser(deps: OperatorDeps, given: string): Promise<User> {
  const byId = await findUserByAccountId(deps, given);
  const byAddress = (await usersWithEmail(deps, given)).filter(({ id }) => id !== byId?.id);
  const named = given.startsWith(ID_MARK) ? await findUserByAccountId(deps, given.slice(ID_MARK.length)) : undefined;
  const all = named ? [named] : [...(byId ? [byId] : []), ...byAddress];
  if (all.length > 1) {
    const ids = all.map(({ accountId }) => ID_MARK + accountId).join(', ');
    throw new ConflictError(`Several accounts have "${given}" as their address or id. Name one of: ${ids}.`);
  }
  if (!all[0]) throw new NotFoundError(`No user has the address or account id "${given}". See "foyer users list".`);
  return all[0];
}

/** How the text that `requireUser` was given named the user. */
export function namedBy({ accountId }: User, given: string): 'address' | 'accountId' {
  return [accountId, ID_MARK + accountId].includes(given) ? 'accountId' : 'address';
}

/** Takes any text that a caller sent. */
export async function findUserByAccountId({ store }: OperatorDeps, accountId: string): Promise<User | undefined> {
  return hasControlCharacter(accountId) ? undefined : store.users.findByAccountId(accountId);
}

/** Page by page: all, or those whose address holds `search`. */
export function listUsers({ store }: OperatorDeps, search: string = ''): AsyncIterable<User[]> {
  return store.manyUsers.pages(search.trim().toLowerCase());
}

function accepted(field: keyof NewAccount, checked: Checked<keyof typeof fieldRemedies>): string {
  if (checked.problem) throw new BadFieldError(field, fieldRemedies[checked.problem]);
  return checked.value;
}

export async function newPassword(
  { accountPolicy }: OperatorDeps,
  given: string | undefined,
  knownWords: (string | null)[],
): Promise<{ passwordHash: string; madePassword: string | undefined }> {
  const problem = given !== undefined && (await checkNewPassword(accountPolicy, given, knownWords));
  if (problem) throw new BadFieldError('password', passwordRemedy(problem, accountPolicy));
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
    const user = await storeNewUser(deps, details);
    if (!user)
      throw new SetupError(`${email} already has an account. Use "foyer users reset-password" to get into it.`);
    await auditOperator(deps, 'users add', user.id);
    return { user, madePassword };
  });
}

/** Runs `work` and records it, in one transaction. */
export function change<Result>(
  outer: OperatorDeps,
  user: User,
  action: string,
  work: (deps: OperatorDeps) => Promise<Result>,
): Promise<Result> {
  return inTransaction(outer, async (deps) => {
    await checkPagesCaller(deps, user);
    const result = await work(deps);
    await auditOperator(deps, `users ${action}`, user.id);
    return result;
  });
}

export function disableUser(outer: OperatorDeps, user: User): Promise<void> {
  return change(outer, user, 'disable', async (deps) => {
    await keepAnAdmin(deps, user);
    await endAccess(deps, user);
    if (await deps.store.users.setDisabledAt(user.id, deps.clock.now()))
      await tellOfAccount(deps, 'account.disabled', user);
  });
}

export function enableUser(outer: OperatorDeps, user: User): Promise<void> {
  return change(outer, user, 'enable', async (deps) => {
    if (await deps.store.users.setDisabledAt(user.id, null)) await tellOfAccount(deps, 'account.enabled', user);
  });
}

export async function resetUsersPassword(
  outer: OperatorDeps,
  user: User,
  password: string | undefined,
): Promise<{ removedApps: number; madePassword: string | undefined }> {
  const { passwordHash, madePassword } = await newPassword(outer, password, [user.name, user.email]);
  if (!hasPassword(user))
    throw new ConflictError(
      `${handleOf(user)} signs in elsewhere, and has no password here. To let them in once, make a sign-in-link.`,
    );
  const { removedApps } = await change(outer, user, 'reset-password', (deps) =>
    takeAccountBack(deps, user, passwordHash),
  );
  return { removedApps, madePassword };
}

/** Returns the issuers that can still open the account, since they name it by its id. */
export function resetUsersFactors(outer: OperatorDeps, user: User): Promise<string[]> {
  return change(outer, user, 'reset-second-factor', async (deps) => {
    await endAccess(deps, user);
    await removeAuthenticator(deps, user);
    await removePasskeys(deps, user);
    const links = hasPassword(user) ? await deps.store.identities.allOf(user.id) : [];
    for (const { issuer, hasAccountId } of links) if (!hasAccountId) await removeIdentity(deps, user, issuer);
    return links.filter(({ hasAccountId }) => hasAccountId).map(({ issuer }) => issuer);
  });
}

export function deleteUser(outer: OperatorDeps, user: User): Promise<void> {
  return change(outer, user, 'delete', async (deps) => {
    await keepAnAdmin(deps, user);
    await deps.store.users.lock(user.id);
    const inTheWay = (await deleteAccount(deps, user)).map(({ name }) => name);
    if (inTheWay.length > 0)
      throw new ConflictError(
        `They are the only member of ${inTheWay.join(', ')}, whose apps would have no owner. Disable them instead, or give it another member.`,
      );
  });
}

/** Before an account is given more than a user has. */
export function requireKnownOwner(user: User, naming: 'address' | 'accountId'): void {
  if (!user.emailVerified && naming === 'address')
    throw new ConflictError(
      `${user.email} is not confirmed, so the account may be a stranger's. Nothing was changed. Have its owner open the mailed link, or name the account by its id if you know it to be theirs.`,
    );
}

export async function setConsoleAllowed(
  outer: OperatorDeps,
  user: User,
  consoleAllowed: boolean,
  naming: 'address' | 'accountId',
): Promise<void> {
  if (consoleAllowed) requireKnownOwner(user, naming);
  await change(outer, user, consoleAllowed ? 'allow-console' : 'allow-console --revoke', ({ store }) =>
    store.users.update(user.id, { consoleAllowed }),
  );
}

export function signUserOut(outer: OperatorDeps, user: User): Promise<void> {
  return change(outer, user, 'sign-out', async (deps) => void (await endAccess(deps, user)));
}

/** Returns its token. It stands in for the password or the site, and not for a second factor. */
export async function createSignInLink(outer: OperatorDeps, user: User): Promise<string> {
  if (user.disabled) throw new ConflictError(`${handleOf(user)} is disabled. Enable the account first.`);
  return change(outer, user, 'sign-in-link', (deps) => createLink(deps, 'signIn', user, {}));
}
