import type { Field } from '../columns/fields.js';
import { textOfCell } from '../reading/cells.js';
import type { Layout, Values } from '../reading/entries.js';
import type { HashConfig } from '../rows/hash-config.js';

/** What is peculiar to one product's export. All else is read as in any file. */
export interface Source {
  title: string;
  /** `has` says whether the first records have all these keys, in lower case and without punctuation. */
  fits(has: (...keys: string[]) => boolean, first: Values[]): boolean;
  /** By their headings in that same form. */
  columns?: Record<string, Field>;
  layoutOf?(firstRow: string[]): Layout | undefined;
  /** Turns a record into columns. */
  prepare?(record: Values, context: Context): Prepared;
  /** Whether it leaves the flag out where that is false. Unless this is set, the file has to show it. */
  omitsUnconfirmed?: boolean;
  /** Its file only adds to the users of another. */
  isCompanion?: boolean;
  /** What its files may lack, given the fields that were read. */
  caveat?(has: (field: Field) => boolean, context: Context): string | undefined;
}

export interface Context {
  hashConfig?: HashConfig;
  pepper?: string;
  /** As Foyer's own export does, where only some hashes have one. */
  marksItsPeppers?: boolean;
}

export interface Prepared {
  values: Values;
  /** It is no user, but one of these, in the plural. */
  passedOver?: string;
  /** It adds to the user who has this account id, this address, or with `needsBoth` both. */
  belongsTo?: { id?: string; email?: string; needsBoth?: boolean };
  isSocial?: boolean;
  problem?: string;
}

/** For columns that only look as if they mattered. */
export function ignoring(headings: string): Record<string, Field> {
  return Object.fromEntries(headings.split(/\s+/).map((heading) => [heading, 'ignore']));
}

/** Of a cell or a JSON value. */
export function textIn(value: unknown): string {
  return textOfCell(String(value ?? ''));
}
