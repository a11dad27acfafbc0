import type { Claims } from '../../../store/accounts/users.js';
import { textOfCell } from '../reading/cells.js';
import { isObject, objectIn, type Place, parsedIfJson, type Values } from '../reading/entries.js';
import type { Source } from '../sources/source.js';
import type { Choices } from './choices.js';
import { Column } from './column.js';
import { isStatusField, isTextField, looksLikeStatus, plainOf, type TextField } from './fields.js';
import { flagIn, mayKeepOut } from './statuses.js';

/** Keys that are really data, such as ids, could have no end. */
const MAX_COLUMNS = 1000;
const MAX_DEPTH = 4;
/** Below MAX_DEPTH, only statuses are looked for. */
const MAX_SEARCH_DEPTH = 16;

/** What a file says of one user. What it does not say is undefined. */
export interface Row extends Place {
  file: string;
  cells: Partial<Record<TextField, string>>;
  disabled?: boolean;
  emailVerified?: boolean;
  hasSecondFactor?: boolean;
  claims?: Claims;
  /** They signed in at another provider, so the old system may have a second account at their address. */
  isSocial?: boolean;
  problem?: string;
}

type Takers = Partial<Record<TextField, Column>>;

/** The columns of one file. It meets them as it reads, since each object of JSON may bring new ones. */
export class ColumnSet {
  readonly #byHeading: Map<string, Column> = new Map();
  /** Objects, whose keys are columns of their own. */
  readonly #parents: WeakSet<Column> = new WeakSet();

  constructor(
    readonly source: Source,
    readonly choices: Choices,
    readonly isTable: boolean,
    readonly now: number,
  ) {}

  get all(): Column[] {
    return [...this.#byHeading.values()].filter((column) => !this.#parents.has(column) || column.question());
  }

  /** Fills `row` in. */
  read(values: Values, row: Row, takers: Takers = {}, parents: string[] = []): void {
    for (const key in values) {
      const column = this.#columnAt(parents.length > 0 ? [...parents, key].join('.') : key);
      const value = unwrapped(values[key]);
      if (!column || value === undefined) continue;
      if (column.field.startsWith('claims')) this.#readClaims(column, value, row);
      else if (!isObject(value) || column.field === 'second_factor' || isStatusField(column.field))
        this.#readCell(column, value, row, takers);
      else if (column.rank > 0 && column.field === 'ignore') continue;
      else if (parents.length < MAX_DEPTH) {
        if (column.isUnknown) this.#parents.add(column);
        this.read(value, row, takers, [...parents, key]);
      } else this.#search(value, column.heading, row);
    }
  }

  /** A status inside a list or a cell of JSON becomes a column of its own, which can be mapped or dismissed. */
  #search(value: unknown, heading: string, row: Row, depth: number = 0): void {
    if (depth > MAX_SEARCH_DEPTH) return;
    if (Array.isArray(value)) for (const item of value) this.#search(item, heading, row, depth + 1);
    else if (typeof value === 'string' && mayKeepOut(value)) this.#columnAt(heading)?.glanceAt(value);
    else if (isObject(value))
      for (const [key, inner] of Object.entries(value)) {
        const path = `${heading}.${key}`;
        if (looksLikeStatus(path) || this.#isChosen(path)) this.read({ [path]: inner }, row);
        else this.#search(inner, path, row, depth + 1);
      }
  }

  #isChosen(heading: string): boolean {
    const { columns, values } = this.choices;
    return [...columns, ...values].some((choice) => plainOf(choice.heading) === plainOf(heading));
  }

  #columnAt(heading: string): Column | undefined {
    const known = this.#byHeading.get(heading);
    if (known) return known;
    const column = new Column(heading, this.source, this.choices);
    const isHarmless = column.isUnknown && !column.question();
    if (this.#byHeading.size >= (isHarmless ? MAX_COLUMNS : 2 * MAX_COLUMNS)) return isHarmless ? undefined : column;
    this.#byHeading.set(heading, column);
    return column;
  }

  #textOf(value: unknown): string {
    if (typeof value === 'string') return this.isTable ? textOfCell(value) : value.trim();
    return typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '');
  }

  #readCell(column: Column, value: unknown, row: Row, takers: Takers): void {
    const { field, heading } = column;
    if (field === 'ignore') {
      if (!column.isUnknown || column.isSuspect) return;
      this.#search(typeof value === 'string' ? parsedIfJson(value.trim()) : value, heading, row);
      return;
    }
    const text = this.#textOf(value);
    if (field === 'second_factor')
      row.hasSecondFactor ||= !/^(\[\]|\{\}|disabled)$/i.test(text) && flagIn(text) !== false;
    else if (isStatusField(field)) this.#readStatus(column, textOfCell(text), row);
    else if (!isTextField(field)) return;
    else if (Array.isArray(value)) row.problem ??= `"${heading}" must be text.`;
    else if (typeof value === 'number' && !Number.isSafeInteger(value))
      row.problem ??= `"${heading}" is a number that would lose digits. Put it in quotes.`;
    // A password is taken to the letter.
    else take(column, field, field === 'password' && text ? String(value) : text, row, takers);
  }

  #readStatus(column: Column, text: string, row: Row): void {
    const meaning = column.meaningOf(text, this.now);
    if (!meaning) row.problem ??= `Use true or false for "${column.heading}", or give --map-value.`;
    // An empty cell here says nothing, so an update must not lift a ban for it.
    else if (text === '' && meaning === 'active' && (column.field === 'status' || column.field === 'active')) return;
    else if (meaning === 'active' || meaning === 'disabled') row.disabled ||= meaning === 'disabled';
    else row.emailVerified = meaning === 'confirmed' && row.emailVerified !== false;
  }

  #readClaims({ field, heading, rank }: Column, value: unknown, row: Row): void {
    const text = isObject(value) ? '{' : this.#textOf(value);
    if (text === '' || text === '[]') return;
    const claims =
      field === 'claims'
        ? objectIn(value)
        : { [field.slice('claims.'.length)]: typeof value === 'string' ? text : value };
    if (!claims) row.problem ??= `"${heading}" must be a JSON object.`;
    else if (Object.keys(claims).length > 0) row.claims = { ...row.claims, ...claims };
    // Many keep a ban among a user's custom data, which only their own app would read.
    if (rank > 0 && field === 'claims') this.#search(claims, heading, row);
  }
}

function take(column: Column, field: TextField, text: string, row: Row, takers: Takers): void {
  const earlier = takers[field];
  if (earlier && earlier.rank !== column.rank) {
    const [loser, winner] = earlier.rank < column.rank ? [earlier, column] : [column, earlier];
    loser.rival = winner;
    if (loser === column) return;
  } else if (earlier && row.cells[field]) {
    if (text && text !== row.cells[field]) column.rival = earlier;
    return;
  }
  takers[field] = column;
  row.cells[field] = text;
}

/** MongoDB writes an id as {"$oid": "…"}, and a date and a long number alike. */
function unwrapped(value: unknown): unknown {
  if (!isObject(value)) return value;
  const inner = value.$oid ?? value.$date ?? value.$numberLong;
  return inner === undefined ? value : unwrapped(inner);
}
