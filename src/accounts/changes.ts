// Every new account and every change of a profile goes through here, so that none goes untold.

import { isDeepStrictEqual } from 'node:util';
import type { RuleDeps } from '../access/deps.js';
import { fieldsOf } from '../access/scope-fields.js';
import { tellApps, tellOperator } from '../access/telling.js';
import { randomId } from '../platform/random.js';
import type { NewUser, User, UserChanges } from '../store/accounts/users.js';
import type { Listener } from '../store/notices/endpoints.js';
import { pickClaims } from './claims.js';
import { rememberMove } from './former-users.js';
import { GROUPS, groupsIn, isAdmitted } from './groups.js';

/** It leaves each id 104 random bits of its own. */
const SHARED_ID_DIGITS = 6;

/** Inside a transaction. Undefined when the account id is taken, or the address of an account with a password. */
export async function storeNewUser(deps: RuleDeps, details: NewUser): Promise<User | undefined> {
  const user = await deps.store.users.add(randomId(), details, deps.clock.now());
  if (user) await tellOperator(deps, 'account.created', [{ user }]);
  return user;
}

/** The same for many. Gives each one's id, or undefined where it is taken. */
export async function storeNewUsers(deps: RuleDeps, users: NewUser[]): Promise<(string | undefined)[]> {
  // Ids that start alike lie together in their indexes, so a batch writes a few pages of those and not one for each user.
  const start = randomId().slice(0, SHARED_ID_DIGITS);
  const withIds = users.map((user): [string, NewUser] => [start + randomId().slice(SHARED_ID_DIGITS), user]);
  const added = await deps.store.manyUsers.addAll(withIds, deps.clock.now());
  await tellOperator(
    deps,
    'account.created',
    added.map((user) => ({ user })),
  );
  const addedIds = new Set(added.map(({ id }) => id));
  return withIds.map(([id]) => (addedIds.has(id) ? id : undefined));
}

/** Inside a transaction. */
export async function storeProfile(deps: RuleDeps, userId: string, changes: UserChanges): Promise<void> {
  const { users } = deps.store;
  const before = await users.lock(userId);
  await users.update(userId, changes);
  const after = await users.find(userId);
  if (!before || !after || isDeepStrictEqual(profileOf(before), profileOf(after))) return;
  await rememberMove(deps, before, after);
  await tellApps(deps, 'profile.changed', userId, async (listener) => {
    if (!isAdmitted(listener.allowedGroups, after.claims)) return false;
    const seenBy = await viewOf(deps, listener);
    return !isDeepStrictEqual(seenBy(before), seenBy(after));
  });
  await tellOperator(deps, 'profile.changed', [{ user: after }]);
}

function profileOf({ name, email, emailVerified, postalCode, username, extraProfile, claims }: User): object {
  return { name, email, emailVerified, postalCode, username, extraProfile, claims };
}

/** What an application can read of an account. */
async function viewOf(
  { store }: RuleDeps,
  { consentedScopes, allowedScopes }: Listener,
): Promise<(user: User) => unknown[]> {
  const fields = consentedScopes.flatMap(fieldsOf);
  const own = consentedScopes.filter((scope) => allowedScopes.includes(scope));
  const claims = (await store.scopes.findAll(own)).flatMap((scope) => scope.claims);
  const isOpenId = consentedScopes.includes('openid');
  return (user) => [
    fields.map((field) => user[field]),
    isOpenId && fields.includes('email') && user.emailVerified,
    isOpenId && consentedScopes.includes('profile') && [user.username, user.extraProfile],
    pickClaims(user.claims, claims),
    own.includes(GROUPS) && groupsIn(user.claims),
  ];
}
