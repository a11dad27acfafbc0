import { emailKeyOf, markedEmailKeyOf } from '../platform/email-address.js';
import type { User } from '../store/accounts/users.js';
import type { AccountDeps } from './deps.js';

type Deps = Pick<AccountDeps, 'store'>;

/** An account that was stored with invisible marks, beside one without, is still found by typing those marks. */
export async function findUserByEmail({ store }: Deps, typed: string): Promise<User | undefined> {
  const [marked, plain] = [markedEmailKeyOf(typed), emailKeyOf(typed)];
  return (marked !== plain && (await store.users.findByEmail(marked))) || store.users.findByEmail(plain);
}

/**
 * For someone who goes on to show the password or the mailbox. Chromium rewrites ß and ς in the domain of a
 * `type=email` field, so an account that was made through one has the other spelling.
 */
export async function findOwnAccount(deps: Deps, typed: string): Promise<User | undefined> {
  const respelled = typed.replace(/@[^@]*$/, (domain) => domain.replaceAll('ß', 'ss').replaceAll('ς', 'σ'));
  return (await findUserByEmail(deps, typed)) ?? (respelled === typed ? undefined : findUserByEmail(deps, respelled));
}

/** Undefined for an account that is gone or disabled. */
export async function findActiveUser({ store }: Deps, id: string): Promise<User | undefined> {
  const user = await store.users.find(id);
  return user?.disabled ? undefined : user;
}
