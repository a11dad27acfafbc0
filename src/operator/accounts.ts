// Accounts as the operator's own systems keep them current, by account id.
import { inTransaction } from '../access/deps.js';
import { sendWarning } from '../access/mailing.js';
import { removeApps } from '../accounts/connected-apps.js';
import { type AccountDetails, addAccount, applyDetails } from '../accounts/outside/details.js';
import { hasOwnLogin } from '../accounts/own-login.js';
import { userIdFor } from '../oauth/user-id.js';
import { hasControlCharacter, tidyLine } from '../platform/typed-text.js';
import type { User } from '../store/accounts/users.js';
import type { ConnectedApp } from '../store/oauth/authorizations.js';
import { auditOperator, type OperatorDeps } from './deps.js';
import { BadFieldError, ConflictError, ForbiddenError, NotFoundError } from './refusals.js';
import { change, disableUser, enableUser, findUserByAccountId, newPassword, setConsoleAllowed } from './users.js';

const NO_SUCH_ACCOUNT = 'No user has this accountId.';
const ADDRESS_TAKEN = 'email cannot be used. Another account signs in with this address and a password.';

export interface AccountChanges extends AccountDetails {
  disabled?: boolean;
  consoleAllowed?: boolean;
}

export async function requireAccount(deps: OperatorDeps, accountId: string): Promise<User> {
  const user = await findUserByAccountId(deps, accountId);
  if (!user) throw new NotFoundError(NO_SUCH_ACCOUNT);
  return user;
}

export function isNamedKey({ caller }: OperatorDeps): boolean {
  return caller?.door === 'api' && caller.name !== undefined;
}

/** A key that could take an admin's account would have made its holder an admin. */
function spareAdmin(deps: OperatorDeps, { adminRole }: User): void {
  if (adminRole !== null && isNamedKey(deps))
    throw new ForbiddenError(
      `This account has the role ${adminRole}, so a named key cannot change how it signs in. Ask an admin to do it.`,
    );
}

/** For `work` that could open the account to someone else. The role is read under the account's lock. */
export async function sparingAdmins<Result>(
  outer: OperatorDeps,
  accountId: string,
  work: (deps: OperatorDeps, user: User) => Promise<Result>,
): Promise<Result> {
  const found = await requireAccount(outer, accountId);
  if (!isNamedKey(outer)) return work(outer, found);
  return inTransaction(outer, async (deps) => {
    const user = await deps.store.users.lock(found.id);
    if (!user) throw new NotFoundError(NO_SUCH_ACCOUNT);
    spareAdmin(deps, user);
    return work(deps, user);
  });
}

/** A cursor is the id of the last user of a page, so a page costs the same wherever it is, and none is met twice. */
export async function pageOfUsers(
  { store }: OperatorDeps,
  { search, limit, cursor }: { search: string; limit: number; cursor: string },
): Promise<{ users: User[]; nextCursor: string | null }> {
  const found = await store.manyUsers.list(tidyLine(search), cursor, limit + 1);
  const users = found.slice(0, limit);
  return { users, nextCursor: found.length > limit ? (users.at(-1)?.id ?? null) : null };
}

export async function createAccount(
  outer: OperatorDeps,
  {
    accountId,
    password,
    disabled,
    consoleAllowed,
    ...details
  }: AccountChanges & { accountId?: string; password?: string },
): Promise<User> {
  const { name = null, email = null } = details;
  if (password !== undefined && !email)
    throw new BadFieldError('email', 'An account with a password needs an address.');
  const hashed = password === undefined ? undefined : await newPassword(outer, password, [name, email]);
  return inTransaction(outer, async (deps) => {
    const isIdTaken = async (): Promise<boolean> =>
      accountId !== undefined && Boolean(await findUserByAccountId(deps, accountId));
    const user = (await isIdTaken()) ? undefined : await addAccount(deps, accountId, details, hashed?.passwordHash);
    if (!user)
      throw new ConflictError(
        (await isIdTaken()) ? 'accountId cannot be used. An account has it already.' : ADDRESS_TAKEN,
      );
    await auditOperator(deps, 'users add', user.id);
    if (disabled) await disableUser(deps, user);
    if (consoleAllowed) await setConsoleAllowed(deps, user, true, 'accountId');
    return { ...user, disabled: disabled ?? false, consoleAllowed: consoleAllowed ?? false };
  });
}

export function updateAccount(
  outer: OperatorDeps,
  { id }: User,
  { disabled, consoleAllowed, ...details }: AccountChanges,
): Promise<User> {
  return inTransaction(outer, async (deps) => {
    const user = await deps.store.users.lock(id);
    if (!user) throw new NotFoundError(NO_SUCH_ACCOUNT);
    const saved = await applyDetails(deps, user, details);
    const isEnabling = disabled === false && user.disabled;
    if (isEnabling || saved.emailKey !== user.emailKey || saved.emailVerified !== user.emailVerified)
      spareAdmin(deps, user);
    if (hasOwnLogin(deps, user) && saved.emailKey !== user.emailKey) {
      if (saved.email === null)
        throw new BadFieldError('email', 'This account signs in with its address, so it needs one.');
      if (!saved.ownsAddress) throw new ConflictError(ADDRESS_TAKEN);
      await sendWarning(deps, user, { kind: 'emailChanged', newEmail: saved.email });
    }
    if (saved !== user) await auditOperator(deps, 'users update', id);
    if (disabled !== undefined && disabled !== user.disabled) await (disabled ? disableUser : enableUser)(deps, saved);
    if (consoleAllowed === !user.consoleAllowed) await setConsoleAllowed(deps, saved, consoleAllowed, 'accountId');
    return { ...saved, disabled: disabled ?? user.disabled, consoleAllowed: consoleAllowed ?? user.consoleAllowed };
  });
}

/** Newest first, each with the id under which it knows the user. */
export async function appsOfUser(deps: OperatorDeps, user: User): Promise<(ConnectedApp & { userId: string })[]> {
  return (await deps.store.authorizations.allOf(user.id)).map((app) => ({
    ...app,
    userId: userIdFor(deps, { userId: user.id, companyId: app.application.companyId }),
  }));
}

export function removeUsersApp(outer: OperatorDeps, user: User, applicationId: string): Promise<void> {
  return change(outer, user, 'remove-app', async (deps) => {
    if (hasControlCharacter(applicationId) || (await removeApps(deps, user, 'operator', applicationId)) === 0)
      throw new NotFoundError('This user is not connected to an application with this id.');
  });
}
