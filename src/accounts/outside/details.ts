import { endAccess } from '../../access/generation.js';
import { emailKeyOf } from '../../platform/email-address.js';
import { randomId } from '../../platform/random.js';
import type { Claims, Profile, User, UserChanges } from '../../store/accounts/users.js';
import type { AccountDeps } from '../deps.js';

/** What the operator or a provider says of an account, checked already. What is left out stays, and null clears. */
export interface AccountDetails extends Partial<Profile> {
  emailVerified?: boolean;
  claims?: Claims;
}

/** Undefined when the account id is taken, or the address of an account that is to have a password. */
export function addAccount(
  { store, clock }: AccountDeps,
  accountId: string | undefined,
  { email = null, name = null, postalCode = null, emailVerified = false, claims }: AccountDetails,
  passwordHash: string | null = null,
): Promise<User | undefined> {
  const address = { email, emailKey: email && emailKeyOf(email), emailVerified: emailVerified && email !== null };
  return store.users.add(
    randomId(),
    { ...address, name, postalCode, claims, passwordHash, externalId: accountId },
    clock.now(),
  );
}

/**
 * Call it inside a transaction. An address that another account owns is shared, and so blocks nothing and joins
 * nothing. Returns the very same user if nothing changed.
 */
export async function applyDetails(deps: AccountDeps, user: User, details: AccountDetails): Promise<User> {
  const { email = user.email, name = user.name, postalCode = user.postalCode, claims = user.claims } = details;
  const emailKey = email === user.email ? user.emailKey : email && emailKeyOf(email);
  const hasMoved = emailKey !== user.emailKey;
  const emailVerified = email !== null && (details.emailVerified ?? (user.emailVerified && !hasMoved));
  const changes = { name, postalCode, claims, emailVerified };
  if (JSON.stringify({ ...user, ...changes, email }) === JSON.stringify(user)) return user;

  // Links that went to the old address must not open the account any more.
  const current = hasMoved && user.ownsAddress ? await endAccess(deps, user, () => true) : user;
  const ownsAddress = hasMoved ? await mayOwn(deps, user, emailKey) : user.ownsAddress;
  const address: UserChanges['address'] = { email, emailKey, ownsAddress };
  await deps.store.users.update(user.id, { ...changes, address });
  return { ...current, ...changes, ...address };
}

async function mayOwn({ store }: AccountDeps, user: User, emailKey: string | null): Promise<boolean> {
  if (user.passwordHash === null || emailKey === null) return false;
  await store.lock(`address ${emailKey}`);
  return (await store.users.findByEmail(emailKey)) === undefined;
}
