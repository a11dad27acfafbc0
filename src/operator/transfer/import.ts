import { wereDeleted } from '../../accounts/former-users.js';
import { titleOfHash } from '../../accounts/passwords/imported-hashes.js';
import { toUsername, UsernameTakenError } from '../../accounts/usernames.js';
import type { KnownUser } from '../../store/accounts/many-users.js';
import { auditOperator, type OperatorDeps } from '../deps.js';
import { BadFieldError, ConflictError } from '../refusals.js';
import type { Row } from './columns/column-set.js';
import { checkRow, type ImportedUser, NO_PASSWORD_ADVICE } from './rows/check-row.js';
import { losesSecondFactor } from './rows/credentials.js';
import { addUsers } from './storing/adding.js';
import { BatchSize } from './storing/batch-size.js';
import { PasswordKeeper } from './storing/password-keeper.js';
import { RefusalLog, type RowPlace } from './storing/refusal-log.js';
import { applyDifference, differenceOf, refuseIfTakingAdmin } from './storing/updating.js';
import type { Survey } from './survey.js';
import { type ImportTotals, noTotals, summaryOf } from './totals.js';

const SHOWN_USERS = 5;
/** From this many rows on, a password is a default or a stand-in, and is known to more than its owner. */
const SHARED_BY = 5;
const USERNAME_TAKEN = 'Another account already has this username.';

export interface ImportOptions {
  dryRun: boolean;
  update?: boolean;
  restoreDeleted?: boolean;
  signal?: AbortSignal;
  /** Even where all have one cause. */
  namesEachRefusal?: boolean;
}

export interface ImportWatcher {
  refused(place: RowPlace, cause: string): void;
  /** About a row that is not refused. */
  remarked(place: RowPlace, remark: string): void;
  progress?(): void;
}

/** A user as they would be stored, without a secret. */
export type ShownUser = Record<string, string | boolean | null>;

/** Adds the users that are new, and changes others only with `update`, so it can be run again after a stop or a mended row. */
export class Import {
  /** They are right at any time, also after it has failed. */
  readonly totals: ImportTotals = noTotals();
  readonly firstUsers: ShownUser[] = [];
  readonly #passwords: PasswordKeeper;
  readonly #refusals: RefusalLog;

  constructor(
    readonly deps: OperatorDeps,
    readonly survey: Survey,
    readonly watcher: ImportWatcher,
    readonly options: ImportOptions,
  ) {
    this.#passwords = new PasswordKeeper(deps.keys);
    this.#refusals = new RefusalLog((place, cause) => watcher.refused(place, cause));
    if (options.namesEachRefusal) this.#refusals.release();
  }

  /** The caller has seen to it that the survey leaves no question. */
  async run(): Promise<void> {
    try {
      if (this.survey.failure) throw this.survey.failure;
      const batch: ImportedUser[] = [];
      const size = new BatchSize(this.deps, this.survey.users);
      for await (const row of this.survey.rows()) {
        const user = this.#check(row);
        if (typeof user === 'string') this.#refuse(row, user);
        else if (batch.push(user) >= size.current) await this.#settle(batch.splice(0)).then(() => size.adjust());
      }
      await this.#settle(batch);
    } catch (error) {
      this.#refusals.release();
      // The cause may be the database itself.
      await this.#audit(', and then stopped').catch(() => undefined);
      throw error;
    }
    this.#refusals.end();
    await this.#audit('');
  }

  async #audit(ending: string): Promise<void> {
    if (!this.options.dryRun)
      await auditOperator(this.deps, `users import ${summaryOf(this.totals, this.options)}${ending}`);
  }

  #refuse(row: Row, cause: string): void {
    this.totals.refused++;
    this.#refusals.add(row, cause);
  }

  #check(row: Row): ImportedUser | string {
    const { survey } = this;
    // Only one account can sign in with an address, and that is the one with the password.
    const yieldsAddress = row.isSocial === true && Boolean(row.cells.account_id) && survey.isAddressShared(row);
    const user = checkRow(row, survey.context, yieldsAddress || survey.options.allowNoPassword === true);
    if (typeof user === 'string') return user;
    const { credential } = user;
    if (credential?.password && survey.rowsWithPassword(credential.password) >= SHARED_BY)
      return `${SHARED_BY} or more rows share its password, so it is no secret. Empty the cell or ignore the column, and they get in by a reset.`;
    for (const what of ['address', 'account id', 'username'] as const) {
      const earlier = what === 'address' && !credential ? undefined : survey.earlierWith(what, row);
      const mayBeElsewhere = what === 'address' && !credential?.hash && !credential?.password && row.cells.account_id;
      if (earlier) return `It repeats the ${what} of ${earlier}.${mayBeElsewhere ? ` ${NO_PASSWORD_ADVICE}` : ''}`;
    }
    this.#refusals.release();
    return user;
  }

  async #settle(batch: ImportedUser[]): Promise<void> {
    const { deps, totals, options } = this;
    const fresh = await this.#withoutDeleted(await this.#withoutKnown(batch));
    const added = options.dryRun ? fresh : await addUsers(deps, this.#passwords, fresh, options.signal);
    totals.alreadyThere += fresh.length - added.length;
    for (const user of added) this.#countAdded(user);
    this.watcher.progress?.();
    options.signal?.throwIfAborted();
  }

  #countAdded(user: ImportedUser): void {
    const { totals, watcher } = this;
    const { row, profile, credential } = user;
    totals.added++;
    if (profile.disabled) totals.disabled++;
    if (!profile.emailVerified) totals.unconfirmed++;
    if (!credential?.hash && !credential?.password) totals.passwordless++;
    if (this.firstUsers.length < SHOWN_USERS) this.firstUsers.push(shown(user));
    if (losesSecondFactor(row)) watcher.remarked(row, `The second factor of ${handleOf(user)} is dropped.`);
    if (!credential && !this.survey.options.allowNoPassword)
      watcher.remarked(row, `Another row has ${handleOf(user)} too, so this account signs in only at its provider.`);
  }

  /** Deals with the rows whose users are here, or whose address or username is another's. */
  async #withoutKnown(batch: ImportedUser[]): Promise<ImportedUser[]> {
    const known = await this.deps.store.manyUsers.findKnown({
      emailKeys: batch.flatMap(({ profile }) => profile.emailKey ?? []),
      accountIds: batch.flatMap(({ profile }) => profile.externalId ?? []),
      usernameKeys: batch.flatMap(({ profile }) => profile.username?.key ?? []),
    });
    if (known.length === 0) return batch;
    const byId = new Map(known.map((stored) => [stored.accountId, stored]));
    const byAddress = new Map(
      known.filter(({ ownsAddress }) => ownsAddress).map((stored) => [stored.emailKey, stored]),
    );
    const byUsername = new Map(known.map((stored) => [stored.username && toUsername(stored.username).key, stored]));
    const fresh: ImportedUser[] = [];
    for (const user of batch) {
      const { emailKey, externalId, username } = user.profile;
      const owner = byAddress.get(emailKey);
      const stored = externalId ? byId.get(externalId) : owner;
      const holder = username && byUsername.get(username.key);
      if (stored && emailKey && stored.emailKey !== emailKey && !this.options.update)
        this.#refuse(
          user.row,
          'An account with another address has this account id. If it is the same person, --update changes the address. If not, change the id.',
        );
      else if (owner && owner.id !== stored?.id && (stored ? stored.ownsAddress : user.credential))
        this.#refuse(user.row, 'Another account already has this address, with another account id.');
      else if (holder && holder.id !== stored?.id && (!stored || this.options.update))
        this.#refuse(user.row, USERNAME_TAKEN);
      else if (stored) await this.#compare(stored, user);
      else fresh.push(user);
    }
    return fresh;
  }

  async #compare(stored: KnownUser, user: ImportedUser): Promise<void> {
    const { deps, totals, watcher, options } = this;
    options.signal?.throwIfAborted();
    const difference = await differenceOf(deps, this.#passwords, stored, user);
    const fields = difference.fields.join(', ');
    try {
      if (fields && options.update) refuseIfTakingAdmin(deps, stored, difference);
      if (fields && options.update && !options.dryRun)
        await applyDifference(deps, this.#passwords, stored, user, difference);
    } catch (error) {
      if (error instanceof UsernameTakenError) return this.#refuse(user.row, USERNAME_TAKEN);
      if (error instanceof ConflictError || error instanceof BadFieldError)
        return this.#refuse(user.row, error.message);
      throw error;
    }
    totals.alreadyThere++;
    if (difference.password === 'kept') totals.keptPasswords++;
    if (difference.secondFactor === 'kept')
      watcher.remarked(
        user.row,
        `${handleOf(user)} may have turned their second factor off here, so the file's is not added.`,
      );
    if (difference.secondFactor === 'other')
      watcher.remarked(user.row, `${handleOf(user)} has another authenticator here than the file's, and keeps it.`);
    if (!fields) return;
    totals.differing++;
    const verb = options.update && !options.dryRun ? 'was updated' : 'differs from what is stored';
    watcher.remarked(user.row, `${handleOf(user)} ${verb}: ${fields}.`);
  }

  async #withoutDeleted(users: ImportedUser[]): Promise<ImportedUser[]> {
    if (this.options.restoreDeleted) return users;
    const gone = await wereDeleted(
      this.deps,
      users.map(({ profile, credential }) => ({
        accountId: profile.externalId,
        emailKey: credential && profile.emailKey,
      })),
    );
    for (const user of users.filter((_user, index) => gone[index])) {
      this.totals.deletedSince++;
      const cause = user.profile.externalId ? 'was deleted here' : 'was deleted here or has changed address';
      this.watcher.remarked(
        user.row,
        `${handleOf(user)} ${cause}, and is left out. To bring them back, add --restore-deleted.`,
      );
    }
    return users.filter((_user, index) => !gone[index]);
  }
}

function handleOf({ profile }: ImportedUser): string {
  return profile.email ?? profile.externalId ?? '';
}

function shown({ profile, credential, totpSecret }: ImportedUser): ShownUser {
  const { email, name, externalId, username, postalCode, emailVerified, disabled = false, claims = {} } = profile;
  const password = credential?.hash
    ? titleOfHash(credential.hash)
    : credential?.password
      ? 'plain text, to be hashed'
      : 'none';
  return {
    email,
    name,
    accountId: externalId ?? null,
    username: username?.text ?? null,
    postalCode,
    emailVerified,
    disabled,
    password: credential ? password : 'none, signs in elsewhere',
    secondFactor: totpSecret !== undefined,
    claims: Object.keys(claims).join(', ').slice(0, 200) || null,
  };
}
