import { endAccess } from '../../access/generation.js';
import { storeNewUser, storeProfile } from '../../accounts/changes.js';
import { hasPassword, type PasswordUser } from '../../accounts/own-login.js';
import { type hashPassword, verifyPassword } from '../../accounts/passwords/hash.js';
import { emailKeyOf } from '../../platform/email-address.js';
import { lengthOf } from '../../platform/typed-text.js';
import type { User } from '../../store/accounts/users.js';
import type { Store } from '../../store/store.js';
import { seedAdminRole } from './admins.js';
import type { Ledger } from './ledger.js';
import type { SeedPath } from './read.js';
import { accept, noteAt, type SeedRun } from './run.js';
import type { SeedUser } from './schema/seed.js';
import { seedExtras } from './user-extras.js';

export interface HashedUser extends SeedUser {
  passwordHash: string;
}

type SeededFields = Pick<PasswordUser, 'email' | 'name' | 'postalCode' | 'passwordHash' | 'emailVerified'>;

export function userKey(email: string): string {
  return `user ${emailKeyOf(email)}`;
}

/** Gives back the stored hash where the password still matches it, so that an unchanged password reads as unchanged. */
export function hashSeedPasswords(
  store: Store,
  ledger: Ledger,
  users: SeedUser[],
  hash: typeof hashPassword,
): Promise<HashedUser[]> {
  return Promise.all(
    users.map(async (user) => {
      const id = ledger.idOf(userKey(user.email));
      const stored = id && (await store.users.find(id))?.passwordHash;
      const matches = stored && (await verifyPassword(stored, user.password));
      return { ...user, passwordHash: matches ? stored : await hash(user.password) };
    }),
  );
}

export async function seedUser(run: SeedRun, user: HashedUser, path: SeedPath): Promise<void> {
  const { store, ledger } = run;
  const key = userKey(user.email);
  const wanted = {
    email: user.email,
    name: user.name,
    postalCode: user.postalCode || null,
    passwordHash: user.passwordHash,
    emailVerified: user.emailVerified,
  };
  if (lengthOf(user.password) < run.accountPolicy.passwordMinLength) {
    noteAt(run, [...path, 'password'], 'This is shorter than sign-up would allow. Use it for tests only.');
  }

  const id = ledger.idOf(key);
  if (id === undefined) {
    const isIdTaken = user.accountId !== undefined && (await store.users.findByAccountId(user.accountId));
    const details = { ...wanted, emailKey: emailKeyOf(user.email), externalId: user.accountId };
    const added = !isIdTaken && (await storeNewUser(run, details));
    if (added) {
      await ledger.merge(key, added.id, wanted, undefined);
      await seedExtras(run, key, user, added, path);
      await seedAdminRole(run, key, user, added, path);
    } else
      noteAt(
        run,
        path,
        `Someone already has an account with this ${isIdTaken ? 'accountId' : 'address'}. It was left as it is.${user.admin ? ' To let it into /admin, use "foyer users allow-admin".' : ''}`,
      );
    return;
  }

  const current = await store.users.find(id);
  if (current && user.accountId !== undefined && user.accountId !== current.accountId)
    await giveAccountId(run, current, user.accountId, [...path, 'accountId']);
  if (current) {
    await seedExtras(run, key, user, current, path);
    await seedAdminRole(run, key, user, current, path);
  }
  // An account that has given up its address signs in elsewhere, and that place now keeps its details.
  if (!current || !hasPassword(current)) return;
  // Another node may have seeded this very password since we hashed it.
  if (wanted.passwordHash !== current.passwordHash && (await verifyPassword(current.passwordHash, user.password)))
    wanted.passwordHash = current.passwordHash;
  const merged = await ledger.merge<SeededFields>(key, id, wanted, current);
  // A fresh hash differs from the last one whether or not the file changed, so there is nothing sure to report.
  const { email, ...values } = accept(run, path, {
    ...merged,
    kept: merged.kept.filter((field) => field !== 'passwordHash'),
  });
  if (values.passwordHash !== current.passwordHash) await endAccess(run, current);
  await storeProfile(run, id, { ...values, address: { ...current, email } });
}

/** Only to an account that has none of the operator's, since the operator's systems know it by that one. */
async function giveAccountId(run: SeedRun, user: User, accountId: string, path: SeedPath): Promise<void> {
  if (user.accountId !== user.id)
    noteAt(run, path, `This user already has the id "${user.accountId}", which was kept.`);
  else if (await run.store.users.findByAccountId(accountId))
    noteAt(run, path, 'Another account has this id, so it was not given.');
  else await run.store.users.update(user.id, { externalId: accountId });
}
