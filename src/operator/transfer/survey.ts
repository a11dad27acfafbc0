// Every file is read to its end before anything is stored. Only then is it known which columns there are, which
// passwords are shared, and what belongs to whom.

import { randomBytes } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { keyNeededBy } from '../../accounts/passwords/imported-hashes.js';
import { toUsername } from '../../accounts/usernames.js';
import { mac } from '../../platform/crypto.js';
import { emailKeyOf } from '../../platform/email-address.js';
import type { GivenFile } from '../../platform/files/given-file.js';
import { SetupError } from '../../platform/setup-error.js';
import { Scratch } from '../../store/sqlite/scratch.js';
import { readAccountField } from '../account-fields.js';
import type { Row } from './columns/column-set.js';
import { withoutPointZero } from './rows/check-row.js';
import { losesSecondFactor, passwordCellsOf, totpSecretOf } from './rows/credentials.js';
import { type ReadingOptions, UserFile } from './rows/user-file.js';
import type { Context, Prepared } from './sources/source.js';

/** Reading may never wait for anything, and a server has logins to answer. */
const ROWS_PER_TURN = 250;

export type Unique = 'address' | 'account id' | 'username';

export class Survey {
  /** For each file, what in it is no user. */
  readonly passedOver: Map<UserFile, Map<string, number>> = new Map();
  readonly neededKeys: Set<'pepper' | 'signerKey'> = new Set();
  readonly context: Context;
  users: number = 0;
  lostSecondFactors: number = 0;
  /** A file broke off. Nothing is imported then. */
  failure: SetupError | undefined;
  readonly #scratch: Scratch = new Scratch();
  /** So that the scratch file tells nothing about a password. */
  readonly #passwordKey: Buffer = randomBytes(32);
  /** Auth0's hashes are users where they come alone. */
  readonly #hasMainFile: boolean;
  #mayLoseFactors: boolean = false;

  static async ofFiles(given: GivenFile[], options: ReadingOptions, now: number, onRows: () => void): Promise<Survey> {
    const files: UserFile[] = [];
    for (const file of given) files.push(await UserFile.open(file, options, now));
    return Survey.of(files, options, onRows);
  }

  /** `onRows` is called every so often, and may throw to stop it. The caller closes the survey. */
  static async of(files: UserFile[], options: ReadingOptions, onRows: () => void): Promise<Survey> {
    const survey = new Survey(files, options, onRows);
    try {
      await survey.#readAll();
    } catch (error) {
      if (error instanceof SetupError) survey.failure = error;
      else {
        survey.close();
        throw error;
      }
    }
    return survey;
  }

  private constructor(
    readonly files: UserFile[],
    readonly options: ReadingOptions,
    readonly onRows: () => void,
  ) {
    this.context = { pepper: options.pepper, hashConfig: options.hashConfig };
    this.#hasMainFile = files.some(({ source }) => !source.isCompanion);
  }

  close(): void {
    this.#scratch.close();
  }

  /** Each user with all that belongs to them, and then a refusal for each password that belongs to nobody. */
  async *rows(): AsyncGenerator<Row> {
    let count = 0;
    for (const file of this.files) {
      if (this.isOnlyAdding(file)) continue;
      const isUnconfirmed = omitsUnconfirmed(file);
      for await (const { row, passedOver, belongsTo } of file.readings()) {
        if (++count % ROWS_PER_TURN === 0) await this.#pause();
        if (passedOver || (belongsTo && this.#hasMainFile)) continue;
        if (this.#scratch.hasRecords) this.#join(row);
        if (isUnconfirmed) row.emailVerified ??= false;
        yield row;
      }
    }
    for (const json of this.#scratch.untaken()) {
      const row: Row = JSON.parse(json);
      const problem = row.problem ?? 'No user in the other file has its id or address. Export both at the same time.';
      if (row.problem || row.cells.password_hash) yield { ...row, problem };
    }
  }

  isOnlyAdding(file: UserFile): boolean {
    return this.#hasMainFile && file.source.isCompanion === true;
  }

  rowsWithPassword(password: string): number {
    return this.#scratch.timesCounted(this.#passwordKeyOf(password));
  }

  isAddressShared({ cells }: Row): boolean {
    return this.#scratch.hasRepeats && this.#scratch.timesCounted(uniqueKeyOf('address', cells)) > 1;
  }

  /** The first row to ask gets the value. Any later one is told where that stands. */
  earlierWith(what: Unique, row: Row): string | undefined {
    const key = this.#scratch.hasRepeats && uniqueKeyOf(what, row.cells);
    const place = this.files.length > 1 ? `${row.where} of ${row.file}` : row.where;
    return key ? this.#scratch.claim(key, place) : undefined;
  }

  async #readAll(): Promise<void> {
    let count = 0;
    for (const file of this.files) {
      const others = new Map<string, number>();
      this.passedOver.set(file, others);
      for await (const { row, passedOver, belongsTo } of file.readings()) {
        if (++count % ROWS_PER_TURN === 0) await this.#pause();
        if (passedOver) others.set(passedOver, (others.get(passedOver) ?? 0) + 1);
        else this.#note(row, this.isOnlyAdding(file) ? (belongsTo ?? {}) : this.#hasMainFile ? belongsTo : undefined);
      }
    }
    this.context.marksItsPeppers = this.neededKeys.has('pepper');
    await this.#scratch.sort();
    if (!this.#mayLoseFactors || !this.#scratch.hasRecords) return;
    // The secret may be in another record than the word that there is one.
    this.lostSecondFactors = 0;
    for await (const row of this.rows()) if (!row.problem && losesSecondFactor(row)) this.lostSecondFactors++;
  }

  #note(row: Row, belongsTo: Prepared['belongsTo']): void {
    const { password, hash } = passwordCellsOf(row);
    const needed = hash && keyNeededBy(hash);
    if (needed) this.neededKeys.add(needed);
    if (password) this.#scratch.count(this.#passwordKeyOf(password));
    if (losesSecondFactor(row)) {
      this.#mayLoseFactors = true;
      this.lostSecondFactors++;
    }
    if (belongsTo) {
      const { id, email, needsBoth } = belongsTo;
      const keys = [id ? `#${id}` : '', email ? `@${emailKeyOf(email)}` : ''];
      this.#scratch.keep(needsBoth ? [keys.join('')] : keys.filter(Boolean), JSON.stringify(row));
      return;
    }
    this.users++;
    for (const what of ['address', 'account id', 'username'] as const) {
      const key = uniqueKeyOf(what, row.cells);
      if (key) this.#scratch.count(key);
    }
  }

  #join(row: Row): void {
    const [id, address] = [uniqueKeyOf('account id', row.cells), uniqueKeyOf('address', row.cells)];
    const found = id ? [...this.#scratch.take(id), ...(address ? this.#scratch.take(id + address) : [])] : [];
    // By its address alone, a password could go to another account than its own.
    if (found.length === 0 && !row.isSocial && !this.isAddressShared(row)) found.push(...this.#scratch.take(address));
    for (const json of found) {
      const addition: Row = JSON.parse(json);
      const { totp_secret, ...cells } = addition.cells;
      for (const [field, text] of Object.entries(cells)) row.cells[field as keyof typeof cells] ||= text;
      if (totpSecretOf(addition)) row.cells.totp_secret = totp_secret;
      row.disabled = addition.disabled || row.disabled;
      row.hasSecondFactor = addition.hasSecondFactor || row.hasSecondFactor;
      row.emailVerified ??= addition.emailVerified;
      if (addition.problem) row.problem ??= `${addition.file}, ${addition.where}: ${addition.problem}`;
    }
  }

  #passwordKeyOf(password: string): string {
    return `!${mac(this.#passwordKey, password)}`;
  }

  async #pause(): Promise<void> {
    this.onRows();
    await nextTurn();
  }
}

/** Empty where the row has none. */
function uniqueKeyOf(what: Unique, { email, account_id, username }: Row['cells']): string {
  if (what === 'address') return email ? `@${emailKeyOf(email)}` : '';
  if (what === 'account id') return account_id ? `#${withoutPointZero(account_id)}` : '';
  return username ? `~${toUsername(readAccountField('username', username) ?? '').key}` : '';
}

/** Where a file says of some that they are confirmed, its silence about others is not a yes. */
function omitsUnconfirmed({ source, columns }: UserFile): boolean {
  const isSaid = columns.all.some((column) => column.field === 'email_verified' && column.hasSaid('confirmed'));
  return source.omitsUnconfirmed ?? isSaid;
}
