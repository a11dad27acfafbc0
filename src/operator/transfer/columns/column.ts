import type { Source } from '../sources/source.js';
import { type Choices, chosenField } from './choices.js';
import { type Field, fieldOfHeading, isStatusField, looksLikeStatus, plainOf } from './fields.js';
import { type Meaning, mayKeepOut, meaningOf } from './statuses.js';

const MAX_UNCLEAR_VALUES = 10;
/** An odd value in one of these refuses its row, and holds no other up. */
const PLAIN_SWITCH = /^(emailverified|verified|disabled|active|isactive|enabled)$/;

/** Something that only the operator can settle. Nothing is imported until then. */
export interface Question {
  cause: string;
  /** With the command's flags. A page has menus for it. */
  remedy: string;
  heading?: string;
  /** Of that column, which have no meaning yet. */
  values?: string[];
  needs?: 'pepper' | 'signerKey' | 'sheet';
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** How one column is read, and what has been seen in it. */
export class Column {
  readonly field: Field;
  /** Who said so. Of two columns for one field, the higher wins. */
  readonly rank: number;
  /** A column of a higher rank that has taken its place, or one of the same that disagrees with it. */
  rival: Column | undefined;
  readonly #chosen: Map<string, Meaning>;
  readonly #seen: Set<Meaning | 'empty'> = new Set();
  readonly #unclear: Set<string> = new Set();
  #isSuspect: boolean;

  constructor(
    readonly heading: string,
    source: Source,
    choices: Choices,
  ) {
    const plain = plainOf(heading);
    const candidates = [
      fieldOfHeading(heading),
      new Map(Object.entries(source.columns ?? {})).get(plain),
      chosenField(choices, heading),
    ];
    const values = choices.values.filter((choice) => plainOf(choice.heading) === plain);
    this.#chosen = new Map(values.map(({ value, meaning }) => [plainOf(value), meaning]));
    this.rank = candidates.findLastIndex(Boolean);
    this.field = candidates[this.rank] ?? (values.length > 0 ? 'status' : 'ignore');
    this.#isSuspect = this.isUnknown && looksLikeStatus(heading);
  }

  get isUnknown(): boolean {
    return this.rank < 0 && this.field === 'ignore';
  }

  get isSuspect(): boolean {
    return this.#isSuspect;
  }

  get isIgnored(): boolean {
    return this.field === 'ignore' || (this.rival?.rank ?? -1) > this.rank;
  }

  hasSaid(meaning: Meaning): boolean {
    return this.#seen.has(meaning);
  }

  /** A column of any name may hold a status. */
  glanceAt(text: string): void {
    this.#isSuspect ||= this.isUnknown && mayKeepOut(text);
  }

  meaningOf(text: string, now: number): Meaning | undefined {
    const chosen = this.#chosen.size > 0 ? this.#chosen.get(plainOf(text)) : undefined;
    const meaning = chosen ?? (isStatusField(this.field) ? meaningOf(this.field, text, now) : undefined);
    if (meaning) this.#seen.add(text === '' && !chosen ? 'empty' : meaning);
    else if (this.#unclear.size < MAX_UNCLEAR_VALUES) this.#unclear.add(text.slice(0, 40));
    return meaning;
  }

  question(): Question | undefined {
    const { heading, field, rival } = this;
    const dismiss = `--ignore ${quoted(heading)}`;
    if (this.#isSuspect)
      return {
        heading,
        cause: `The column "${heading}" looks like a status, and Foyer cannot tell what it means.`,
        remedy: `Say so with --map ${quoted(`${heading}=disabled`)} (or active, disabled_until, status, email_verified, second_factor), or give ${dismiss}.`,
      };
    if (rival?.rank === this.rank)
      return {
        heading,
        cause: `The two columns "${rival.heading}" and "${heading}" both mean ${field}.`,
        remedy: `Choose one with --map ${quoted(`${heading}=${field}`)} or ${dismiss}.`,
      };
    // In a column that is only ever ticked, an empty cell may well mean no.
    const isTicked =
      field === 'active' && this.#seen.has('empty') && this.hasSaid('active') && !this.hasSaid('disabled');
    const values = [
      ...(PLAIN_SWITCH.test(plainOf(heading)) && this.#seen.size > 0 ? [] : this.#unclear),
      ...(isTicked ? [''] : []),
    ];
    if (values.length === 0) return undefined;
    const listed = values.map((value) => (value ? `"${value}"` : 'an empty cell')).join(', ');
    return {
      heading,
      values,
      cause: `In the column "${heading}", Foyer cannot tell what this means: ${listed}.`,
      remedy: `Say so for each with --map-value ${quoted(`${heading}:${values[0]}=disabled`)} (or active, confirmed, unconfirmed), or give ${dismiss}.`,
    };
  }
}
