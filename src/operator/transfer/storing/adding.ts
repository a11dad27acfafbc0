import { inTransaction } from '../../../access/deps.js';
import { storeNewUsers } from '../../../accounts/changes.js';
import { importAuthenticator } from '../../../accounts/factors/authenticator.js';
import type { NewUser } from '../../../store/accounts/users.js';
import { checkPagesCaller } from '../../admins.js';
import type { OperatorDeps } from '../../deps.js';
import type { ImportedUser } from '../rows/check-row.js';
import { SMALL_BATCH } from './batch-size.js';
import type { PasswordKeeper } from './password-keeper.js';

/** More would fill the queue that sign-ins wait in. */
const HASHED_AT_ONCE = 4;
const GOOGLE = 'https://accounts.google.com';

/** In one transaction. Returns those that were added: another process may have been quicker with some. */
export async function addUsers(
  outer: OperatorDeps,
  passwords: PasswordKeeper,
  users: ImportedUser[],
  signal: AbortSignal | undefined,
): Promise<ImportedUser[]> {
  if (users.length === 0) return [];
  const newUserOf = async ({ profile, credential }: ImportedUser): Promise<NewUser> =>
    Object.assign({ passwordHash: null }, profile, credential && (await passwords.columnsOf(credential)));
  const details: NewUser[] = [];
  while (details.length < users.length) {
    signal?.throwIfAborted();
    details.push(...(await Promise.all(users.slice(details.length, details.length + HASHED_AT_ONCE).map(newUserOf))));
  }
  return inTransaction(outer, async (deps) => {
    await checkPagesCaller(deps);
    const ids: (string | undefined)[] = [];
    // A statement takes only so many values.
    while (ids.length < details.length)
      ids.push(...(await storeNewUsers(deps, details.slice(ids.length, ids.length + SMALL_BATCH))));
    for (const [index, { row, totpSecret }] of users.entries()) {
      const [id, subject = ''] = [ids[index], row.cells.google_id];
      if (id && totpSecret) await importAuthenticator(deps, id, totpSecret);
      // Google gives every client the same id for a person, so the link holds once Google is a provider here.
      if (id && /^\d{10,30}$/.test(subject))
        await deps.store.identities.add(id, {
          issuer: GOOGLE,
          subject,
          hasAccountId: false,
          createdAt: deps.clock.now(),
        });
    }
    return users.filter((_user, index) => ids[index]);
  });
}
