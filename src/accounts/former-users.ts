// So that an old export brings nobody back. Only keyed hashes are kept, with no time and no link to anything else.

import type { RuleDeps } from '../access/deps.js';
import type { User } from '../store/accounts/users.js';

interface Names {
  accountId?: string | null;
  emailKey?: string | null;
}

function hashesOf({ keys }: RuleDeps, { accountId, emailKey }: Names): string[] {
  return [
    ...(accountId ? [keys.lookupHash('former id', accountId)] : []),
    ...(emailKey ? [keys.lookupHash('former address', emailKey)] : []),
  ];
}

export function rememberDeleted(deps: RuleDeps, { accountId, emailKey, ownsAddress }: User): Promise<void> {
  return deps.store.formerUsers.add(hashesOf(deps, { accountId, emailKey: ownsAddress ? emailKey : null }));
}

/** A file knows an account that has no id of the operator's only by its address, and would add it again under the old one. */
export async function rememberMove(deps: RuleDeps, before: User, after: User): Promise<void> {
  if (before.accountId === before.id && before.ownsAddress && before.emailKey !== after.emailKey)
    await deps.store.formerUsers.add(hashesOf(deps, { emailKey: before.emailKey }));
}

export async function wereDeleted(deps: RuleDeps, users: Names[]): Promise<boolean[]> {
  if (users.length === 0 || (await deps.store.formerUsers.isEmpty())) return users.map(() => false);
  const hashes = users.map((names) => hashesOf(deps, names));
  const found = await deps.store.formerUsers.among(hashes.flat());
  return hashes.map((own) => own.some((hash) => found.has(hash)));
}
