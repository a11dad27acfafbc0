import type { User } from '../store/accounts/users.js';
import type { AccountDeps } from './deps.js';

export type PasswordUser = User & { email: string; emailKey: string; passwordHash: string };

export function hasPassword(user: User): user is PasswordUser {
  return user.ownsAddress && user.passwordHash !== null;
}

/** Whether the account signs in here. Any other has its details and its way in kept somewhere else. */
export function hasOwnLogin({ accountPolicy }: Pick<AccountDeps, 'accountPolicy'>, user: User): user is PasswordUser {
  return accountPolicy.passwordLogin && hasPassword(user);
}

/** How a person knows the account, whatever it lacks. */
export function handleOf({ email, name, accountId }: User): string {
  return email ?? name ?? accountId;
}
