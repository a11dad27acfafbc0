import { checkPicture } from '../../../accounts/profile-fields.js';
import type { GivenFile } from '../../../platform/files/given-file.js';
import { type Choices, chosenField } from '../columns/choices.js';
import { ColumnSet, type Row } from '../columns/column-set.js';
import { fieldOfHeading } from '../columns/fields.js';
import type { Hints, OpenedFile, Values } from '../reading/entries.js';
import { openFile } from '../reading/open-file.js';
import { plain, sourceOf, sourcesFrom } from '../sources/index.js';
import type { SourceName } from '../sources/names.js';
import type { Context, Prepared, Source } from '../sources/source.js';

/** How many records decide which product a file is from. */
const SAMPLE_SIZE = 20;

export interface ReadingOptions extends Context {
  from?: SourceName;
  encoding?: string;
  sheet?: string;
  /** A row without a password is then of someone who signs in elsewhere, and needs no address. */
  allowNoPassword?: boolean;
  choices: Choices;
}

export interface Reading extends Pick<Prepared, 'passedOver' | 'belongsTo'> {
  row: Row;
}

function hintsOf({ from, encoding, sheet, choices }: ReadingOptions): Hints {
  const fieldOf = (heading: string): string | undefined => chosenField(choices, heading) ?? fieldOfHeading(heading);
  return {
    encoding,
    sheet,
    rateHeader(cells) {
      const known = cells.map(fieldOf).filter((field) => field && field !== 'ignore');
      if (sourceOf([Object.fromEntries(cells.map((cell) => [cell, '']))], undefined) !== plain) return 2;
      if (known.includes('email')) return Math.min(known.length, 2);
      return known.includes('account_id') && known.length > 1 ? 1 : 0;
    },
    layoutOf: (cells) =>
      sourcesFrom(from)
        .map((source) => source.layoutOf?.(cells))
        .find(Boolean),
    marksUser: (key) =>
      /^(username|localId|user_?id|account_?id|model|primary_email_address_id|password\w*)$/i.test(key) ||
      fieldOf(key) === 'email',
  };
}

/** One file, as the rows of users that its source and its columns make of it. */
export class UserFile {
  readonly columns: ColumnSet;

  static async open(given: GivenFile, options: ReadingOptions, now: number): Promise<UserFile> {
    const opened = await openFile(given, hintsOf(options));
    const first: Values[] = opened.headings
      ? [Object.fromEntries(opened.headings.map((heading) => [heading, '']))]
      : [];
    try {
      for await (const { values } of opened.entries()) if (first.push(values) >= SAMPLE_SIZE) break;
    } catch (error) {
      // A fault further on is met again by whoever reads all of it.
      if (first.length === 0) throw error;
    }
    return new UserFile(opened, sourceOf(first, options.from), options, now);
  }

  constructor(
    readonly opened: OpenedFile,
    readonly source: Source,
    readonly options: ReadingOptions,
    now: number,
  ) {
    this.columns = new ColumnSet(source, options.choices, opened.headings !== undefined, now);
  }

  async *readings(): AsyncGenerator<Reading> {
    const { opened, source } = this;
    for await (const { line, where, values, problem } of opened.entries()) {
      const prepared: Prepared = (!problem && source.prepare?.(values, this.options)) || { values, problem };
      const { passedOver, belongsTo, isSocial } = prepared;
      const row: Row = { file: opened.name, line, where, cells: {}, isSocial, problem: prepared.problem };
      // The cells of a misshapen row may have slipped, and a password must not be shown as an odd status.
      if (!row.problem && !passedOver) this.columns.read(prepared.values, row);
      if (source !== plain) dropUseless(row.cells);
      yield { row, passedOver, belongsTo };
    }
  }
}

/** Products fill these in by themselves. An address as a username would reach apps that may not see the address. */
function dropUseless(cells: Row['cells']): void {
  if (cells.username && cells.username.toLowerCase() === cells.email?.toLowerCase()) cells.username = '';
  if (cells.name && cells.name.toLowerCase() === cells.email?.toLowerCase()) cells.name = '';
  if (cells.picture && checkPicture(cells.picture).problem) cells.picture = '';
}
