import { emailKeyOf, markedEmailKeyOf } from '../platform/email-address.js';
import type { User } from '../store/accounts/users.js';
import type { AccountDeps } from './deps.js';
import { hasPassword, type PasswordUser } from './own-login.js';

const MAX_SHARING = 10;

type Deps = Pick<AccountDeps, 'store'>;

/** The account that signs in with this address. One that was stored with invisible marks, beside one without, is still found by typing those marks. */
export async function findUserByEmail({ store }: Deps, typed: string): Promise<PasswordUser | undefined> {
  const [marked, plain] = [markedEmailKeyOf(typed), emailKeyOf(typed)];
  const user = (marked !== plain && (await store.users.findByEmail(marked))) || (await store.users.findByEmail(plain));
  return user && hasPassword(user) ? user : undefined;
}

/**
 * For someone who goes on to show the password or the mailbox. Chromium rewrites ß and ς in the domain of a
 * `type=email` field, so an account that was made through one has the other spelling.
 */
export async function findOwnAccount(deps: Deps, typed: string): Promise<PasswordUser | undefined> {
  const respelled = typed.replace(/@[^@]*$/, (domain) => domain.replaceAll('ß', 'ss').replaceAll('ς', 'σ'));
  return (await findUserByEmail(deps, typed)) ?? (respelled === typed ? undefined : findUserByEmail(deps, respelled));
}

/** Its owner, if it has one, and some of the accounts that only share it. */
export async function usersWithEmail(deps: Deps, typed: string): Promise<User[]> {
  const owner = await findUserByEmail(deps, typed);
  return [...(owner ? [owner] : []), ...(await deps.store.users.sharingEmail(emailKeyOf(typed), MAX_SHARING))];
}

/** Undefined for an account that is gone or disabled. */
export async function findActiveUser({ store }: Deps, id: string): Promise<User | undefined> {
  const user = await store.users.find(id);
  return user?.disabled ? undefined : user;
}
