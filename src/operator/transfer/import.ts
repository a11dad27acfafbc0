import { inTransaction } from '../../access/deps.js';
import { storeNewUsers } from '../../accounts/changes.js';
import { hashPassword } from '../../accounts/passwords/hash.js';
import { toUsername } from '../../accounts/usernames.js';
import { openScratchIndex, type ScratchIndex } from '../../store/sqlite/files.js';
import { checkPagesCaller } from '../admins.js';
import { auditOperator, type OperatorDeps } from '../deps.js';
import { checkRow, type ImportedUser } from './check-row.js';
import type { RawRow } from './columns.js';

/** Small enough that a running server never waits long for the write lock. */
const BATCH_SIZE = 500;

export interface ImportTotals {
  added: number;
  alreadyThere: number;
  refused: number;
}

export interface ImportWatcher {
  refused(line: number, cause: string): void;
  progress(totals: ImportTotals): void;
}

type Batch = { line: number; user: ImportedUser }[];

export function summaryOf({ added, alreadyThere, refused }: ImportTotals, dryRun: boolean): string {
  return `${added} ${dryRun ? 'to add' : 'added'}, ${alreadyThere} already there, ${refused} refused`;
}

/** Adds the users that are new, and changes none that exist, so it can be run again after a stop or a mended row. */
export async function importUsers(
  deps: OperatorDeps,
  rows: AsyncIterable<RawRow>,
  watcher: ImportWatcher,
  { dryRun, allowNoPassword }: { dryRun: boolean; allowNoPassword: boolean },
): Promise<ImportTotals> {
  const totals: ImportTotals = { added: 0, alreadyThere: 0, refused: 0 };
  const refuse = (line: number, cause: string): void => {
    totals.refused++;
    watcher.refused(line, cause);
  };
  const batch: Batch = [];
  const flush = async (): Promise<void> => {
    const refusedBefore = totals.refused;
    const count = batch.length;
    const fresh = await withoutExisting(deps, batch.splice(0), refuse);
    const added = dryRun ? fresh.length : await addAll(deps, fresh);
    totals.added += added;
    totals.alreadyThere += count - added - (totals.refused - refusedBefore);
    watcher.progress(totals);
  };

  const seen = openScratchIndex();
  try {
    for await (const row of rows) {
      const user = checkRow(row, allowNoPassword);
      const problem = typeof user === 'string' ? user : repeatIn(seen, user, row.line);
      if (problem) refuse(row.line, problem);
      else if (batch.push({ line: row.line, user: user as ImportedUser }) === BATCH_SIZE) await flush();
    }
    await flush();
    if (!dryRun) await auditOperator(deps, `users import ${summaryOf(totals, dryRun)}`);
    return totals;
  } finally {
    seen.close();
  }
}

function repeatIn(
  seen: ScratchIndex,
  { emailKey, externalId, passwordHash, username }: ImportedUser,
  line: number,
): string | undefined {
  const addressLine = passwordHash === null ? line : seen.firstLine(`@${emailKey}`, line);
  if (addressLine !== line) return `It repeats the address of line ${addressLine}.`;
  const idLine = externalId ? seen.firstLine(`#${externalId}`, line) : line;
  if (idLine !== line) return `It repeats the account id of line ${idLine}.`;
  const nameLine = username ? seen.firstLine(`~${username.key}`, line) : line;
  return nameLine === line ? undefined : `It repeats the username of line ${nameLine}.`;
}

async function withoutExisting(
  deps: OperatorDeps,
  batch: Batch,
  refuse: ImportWatcher['refused'],
): Promise<ImportedUser[]> {
  const existing = await deps.store.users.findIdentities(
    batch.flatMap(({ user }) => user.emailKey ?? []),
    batch.flatMap(({ user }) => user.externalId ?? []),
  );
  const addresses = new Set(existing.filter(({ ownsAddress }) => ownsAddress).map(({ emailKey }) => emailKey));
  const addressById = new Map(existing.map(({ accountId, emailKey }) => [accountId, emailKey]));
  const holders = await deps.store.users.withUsernames(batch.flatMap(({ user }) => user.username?.key ?? []));
  const usernames = new Set(holders.map(({ username }) => toUsername(username ?? '').key));
  return batch.flatMap(({ line, user }) => {
    const knownAddress = addressById.get(user.externalId ?? '');
    if (knownAddress !== undefined) {
      if (knownAddress !== user.emailKey)
        refuse(
          line,
          'An account with another address has this account id. Unless it is the same person, change the id.',
        );
      return [];
    }
    if (user.passwordHash !== null && addresses.has(user.emailKey)) {
      if (user.externalId) refuse(line, 'Another account already has this address, with another account id.');
      return [];
    }
    if (!user.username || !usernames.has(user.username.key)) return [user];
    refuse(line, 'Another account already has this username.');
    return [];
  });
}

async function addAll(deps: OperatorDeps, users: ImportedUser[]): Promise<number> {
  await Promise.all(
    users.map(async (user) => {
      if (user.password) user.passwordHash = await hashPassword(user.password);
    }),
  );
  return inTransaction(deps, async (locked) => {
    await checkPagesCaller(locked);
    return storeNewUsers(locked, users);
  });
}
