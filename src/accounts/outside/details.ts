import { endAccess } from '../../access/generation.js';
import { emailKeyOf } from '../../platform/email-address.js';
import type { Claims, ExtraProfile, Profile, User, UserChanges } from '../../store/accounts/users.js';
import { storeNewUser, storeProfile } from '../changes.js';
import type { AccountDeps } from '../deps.js';
import { removeAppsOfLeftGroups } from '../groups.js';
import { requireFreeUsername, UsernameTakenError } from '../usernames.js';

/** What the operator or a provider says of an account, checked already. What is left out stays, and null clears. */
export interface AccountDetails extends Partial<Profile> {
  emailVerified?: boolean;
  claims?: Claims;
  /** It can be replaced, but not cleared, since apps key on it. */
  username?: string | null;
  givenName?: string | null;
  familyName?: string | null;
  picture?: string | null;
  language?: string | null;
}

/** Undefined when the account id is taken, or the address of an account that is to have a password. */
export async function addAccount(
  deps: AccountDeps,
  accountId: string | undefined,
  details: AccountDetails,
  passwordHash: string | null = null,
): Promise<User | undefined> {
  const { email = null, name = null, postalCode = null, emailVerified = false, claims } = details;
  const address = { email, emailKey: email && emailKeyOf(email), emailVerified: emailVerified && email !== null };
  try {
    const username = details.username ? await requireFreeUsername(deps, details.username) : undefined;
    const profile = {
      name,
      postalCode,
      claims,
      username,
      language: details.language,
      extraProfile: extraProfileWith({}, details),
    };
    return await storeNewUser(deps, { ...address, ...profile, passwordHash, externalId: accountId });
  } catch (error) {
    // The holder is this very account, which another request has just made.
    if (error instanceof UsernameTakenError && error.holder.accountId === accountId) return undefined;
    throw error;
  }
}

export function extraProfileWith(current: ExtraProfile, details: AccountDetails): ExtraProfile {
  const { givenName = current.givenName, familyName = current.familyName, picture = current.picture } = details;
  return { givenName: givenName ?? undefined, familyName: familyName ?? undefined, picture: picture ?? undefined };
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
  const changes = {
    name,
    postalCode,
    claims,
    emailVerified,
    language: details.language === undefined ? user.language : details.language,
    extraProfile: extraProfileWith(user.extraProfile, details),
  };
  const username = details.username ?? user.username;
  if (JSON.stringify({ ...user, ...changes, email, username }) === JSON.stringify(user)) return user;

  // Links that went to the old address must not open the account any more.
  const current = hasMoved && user.ownsAddress ? await endAccess(deps, user, () => true) : user;
  const ownsAddress = hasMoved ? await mayOwn(deps, user, emailKey) : user.ownsAddress;
  const address: UserChanges['address'] = { email, emailKey, ownsAddress };
  const newUsername =
    username !== null && username !== user.username ? await requireFreeUsername(deps, username, user.id) : undefined;
  await storeProfile(deps, user.id, { ...changes, address, username: newUsername });
  await removeAppsOfLeftGroups(deps, user, claims);
  return { ...current, ...changes, ...address, username };
}

async function mayOwn({ store }: AccountDeps, user: User, emailKey: string | null): Promise<boolean> {
  if (user.passwordHash === null || emailKey === null) return false;
  await store.lock(`address ${emailKey}`);
  return (await store.users.findByEmail(emailKey)) === undefined;
}
