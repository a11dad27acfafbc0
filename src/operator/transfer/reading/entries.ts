// What every format is read into. Nothing in this folder knows what a column means.

export type Values = Record<string, unknown>;

export interface Place {
  line: number;
  /** Such as "line 4". A sheet has rows, and a list that stands on one line has entries. */
  where: string;
}

/** One record of a file, or the reason why it cannot be read. */
export interface Entry extends Place {
  values: Values;
  problem?: string;
}

export interface OpenedFile {
  name: string;
  format: string;
  /** It may grow while the entries are read. */
  notes: Set<string>;
  /** Of a table. */
  headings?: string[];
  /** The sheets that hold users, where there are several. It has no entries until one is chosen. */
  sheets?: string[];
  entries(): AsyncIterable<Entry> | Iterable<Entry>;
}

/** How to find the users in a file. */
export interface Hints {
  encoding?: string;
  sheet?: string;
  /** 0 for a row that is no header, 1 for one that may be, and 2 for one that surely is. */
  rateHeader(cells: string[]): number;
  /** For the first row of a table that has no header. */
  layoutOf(cells: string[]): Layout | undefined;
  /** Whether an object with this key is about a user. */
  marksUser(key: string): boolean;
}

export interface Layout {
  headings: string[];
  /** Its writer does not quote the last column, so that takes the rest of the row. */
  isOpenEnded?: boolean;
}

export const MAX_ROW_LENGTH: number = 64 * 1024;

export function isObject(value: unknown): value is Values {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A table holds an object as JSON text. Undefined for all that is neither. */
export function objectIn(value: unknown): Values | undefined {
  const parsed = parsedIfJson(value);
  return isObject(parsed) ? parsed : undefined;
}

/** The same for a list of objects. */
export function objectsIn(value: unknown): Values[] {
  const parsed = parsedIfJson(value);
  return Array.isArray(parsed) ? parsed.filter(isObject) : [];
}

export function parsedIfJson(value: unknown): unknown {
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    return undefined;
  }
}
