// A row whose user is here already.

import { isDeepStrictEqual } from 'node:util';
import { audit } from '../../../access/audit.js';
import { inTransaction } from '../../../access/deps.js';
import { endAccess } from '../../../access/generation.js';
import { importAuthenticator, isAuthenticatorOf } from '../../../accounts/factors/authenticator.js';
import { takeAccountBack } from '../../../accounts/passwords/changing.js';
import { UNSET_HASH } from '../../../accounts/passwords/hash.js';
import type { KnownUser } from '../../../store/accounts/many-users.js';
import type { User } from '../../../store/accounts/users.js';
import { type AccountChanges, updateAccount } from '../../accounts.js';
import { checkPagesCaller } from '../../admins.js';
import { auditOperator, type OperatorDeps } from '../../deps.js';
import { ConflictError } from '../../refusals.js';
import type { ImportedUser } from '../rows/check-row.js';
import type { PasswordKeeper } from './password-keeper.js';

const labels = {
  email: 'email',
  name: 'name',
  givenName: 'given_name',
  familyName: 'family_name',
  username: 'username',
  picture: 'picture',
  postalCode: 'postal_code',
  claims: 'claims',
  emailVerified: 'email_verified',
  disabled: 'disabled',
} as const;

export interface Difference {
  changes: AccountChanges;
  password: 'same' | 'differs' | 'kept';
  /** `other` where they have one with another secret, which may have been set up here, and so stays. */
  secondFactor: 'same' | 'differs' | 'kept' | 'other';
  /** Of all that an update would change. */
  fields: string[];
}

/** An empty cell clears nothing, and a status that the file does not have changes nothing. */
function changesOf(stored: User, { row, profile, hasName }: ImportedUser): AccountChanges {
  const hasMoved = profile.emailKey !== null && profile.emailKey !== stored.emailKey;
  const wanted: AccountChanges = {
    ...profile.extraProfile,
    email: hasMoved ? profile.email : undefined,
    name: hasName ? profile.name : undefined,
    username: profile.username?.text,
    postalCode: profile.postalCode ?? undefined,
    claims: profile.claims && { ...stored.claims, ...profile.claims },
    emailVerified: row.emailVerified === undefined || !profile.email ? undefined : profile.emailVerified,
    disabled: row.disabled,
  };
  const current: AccountChanges = { ...stored, ...stored.extraProfile };
  const changes: AccountChanges = Object.fromEntries(
    Object.entries(wanted).filter(
      ([key, value]) => value !== undefined && !isDeepStrictEqual(value, current[key as keyof AccountChanges]),
    ),
  );
  // A new address would otherwise count as unconfirmed, whatever the file says.
  return hasMoved ? { ...changes, emailVerified: profile.emailVerified } : changes;
}

export async function differenceOf(
  deps: OperatorDeps,
  passwords: PasswordKeeper,
  stored: KnownUser,
  user: ImportedUser,
): Promise<Difference> {
  const changes = changesOf(stored, user);
  const password = await passwords.compare(stored, user.credential);
  const isSameFactor = user.totpSecret === undefined || (await isAuthenticatorOf(deps, stored.id, user.totpSecret));
  // Turning an authenticator off raises the generation, and bringing it back would lock its user out.
  const withoutOne = stored.accessGeneration === 0 ? 'differs' : 'kept';
  const secondFactor = isSameFactor === undefined ? withoutOne : isSameFactor ? 'same' : 'other';
  const fields = [
    ...Object.entries(labels).flatMap(([key, label]) =>
      key in changes && (key !== 'emailVerified' || changes.emailVerified !== stored.emailVerified) ? [label] : [],
    ),
    ...(password === 'differs' ? ['password'] : []),
    ...(secondFactor === 'differs' ? ['totp_secret'] : []),
  ];
  return { changes, password, secondFactor, fields };
}

/** Whoever can run a command has the database anyway. Any other door could make itself an admin this way. */
export function refuseIfTakingAdmin({ caller }: OperatorDeps, { adminRole }: User, { fields }: Difference): void {
  const opensAccount = ['email', 'email_verified', 'disabled', 'password', 'totp_secret'];
  if (adminRole !== null && (caller?.admin || caller?.name) && fields.some((field) => opensAccount.includes(field)))
    throw new ConflictError(
      `This account has the role ${adminRole}, so only the command "foyer users import" can change how it signs in.`,
    );
}

/** All of it or none, and through the same rules as the other doors. */
export async function applyDifference(
  outer: OperatorDeps,
  passwords: PasswordKeeper,
  stored: KnownUser,
  { credential, totpSecret }: ImportedUser,
  difference: Difference,
): Promise<void> {
  const columns = difference.password === 'differs' && credential ? await passwords.columnsOf(credential) : undefined;
  await inTransaction(outer, async (deps) => {
    await checkPagesCaller(deps, stored);
    const locked = await deps.store.users.lock(stored.id);
    // A new password raises it too.
    if (locked?.accessGeneration !== stored.accessGeneration)
      throw new ConflictError('The account changed while this was under way, so it was left. Run the import again.');
    refuseIfTakingAdmin(deps, locked, difference);
    if (columns) {
      if (locked.passwordHash !== UNSET_HASH) await takeAccountBack(deps, locked, columns.passwordHash);
      // A first password is no news to its owner, so nothing is mailed.
      else await endAccess(deps, locked).then(() => audit(deps, 'password-changed', { userId: locked.id }));
      await deps.store.users.update(locked.id, columns);
    }
    if (difference.secondFactor === 'differs' && totpSecret) {
      await endAccess(deps, locked);
      await importAuthenticator(deps, locked.id, totpSecret);
    }
    if (columns || difference.secondFactor === 'differs') await auditOperator(deps, 'users import --update', locked.id);
    await updateAccount(deps, locked, difference.changes);
  });
}
