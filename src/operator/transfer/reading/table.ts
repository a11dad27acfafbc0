// What CSV and a sheet have in common.

import { isDeepStrictEqual } from 'node:util';
import { SetupError } from '../../../platform/setup-error.js';
import type { Entry, Hints, Layout, Place } from './entries.js';

export const MAX_LINES_BEFORE_HEADER = 50;
const ADDRESS = /^"?'?[^\s@]+@[^\s@]+\.[^\s@]+$/;
/** What SQL clients print under the header, and at the end. */
const DECORATION = /^([-+\s]*|\s*\(\d+ rows?( affected)?\)\s*)$/;

export interface Header extends Layout {
  /** 0 where the file has none. */
  line: number;
  /** Which of the ways to split its line gave it. */
  way: number;
  /** False for a guess, which the operator has to map. */
  isKnown: boolean;
}

export function looksLikeAddress(cell: string = ''): boolean {
  return ADDRESS.test(cell.trim());
}

/** Spreadsheets put a title above the header. `lines` has each line in every way in which it can be split. */
export function findHeader(lines: string[][][], hints: Hints): Header | undefined {
  const rows = lines.flatMap((ways, index) =>
    ways.map((cells, way) => ({ cells, way, line: index + 1 })).sort((a, b) => b.cells.length - a.cells.length),
  );
  const filled = rows.filter(({ cells }) => cells.some((cell) => cell.trim()));
  const layout = filled[0] && hints.layoutOf(filled[0].cells);
  if (layout) return { ...layout, line: 0, way: filled[0]?.way ?? 0, isKnown: true };
  const known = [2, 1].map((rate) => filled.find(({ cells }) => hints.rateHeader(cells) === rate)).find(Boolean);
  const firstUser = filled.find(({ cells }) => cells.some(looksLikeAddress));
  const found =
    known ?? (firstUser && filled.findLast(({ line, way }) => line < firstUser.line && way === firstUser.way));
  return found && { headings: headingsOf(found.cells), line: found.line, way: found.way, isKnown: Boolean(known) };
}

/** Each has a name of its own. */
function headingsOf(cells: string[]): string[] {
  const named = cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
  return named.slice(0, named.findLastIndex(Boolean) + 1).map((heading, index) => {
    const earlier = named.slice(0, index).filter((other) => other === heading).length;
    if (!heading) return `column ${index + 1}`;
    return earlier > 0 ? `${heading} (${earlier + 1})` : heading;
  });
}

export function noHeader(name: string): SetupError {
  return new SetupError(
    `${name} has no header with an "email" column in its first ${MAX_LINES_BEFORE_HEADER} lines. Add one.`,
  );
}

/** Undefined for a row that holds no user. */
export function entryOf(place: Place, cells: string[], { headings, isOpenEnded }: Layout): Entry | undefined {
  if (cells.every((cell) => DECORATION.test(cell))) return undefined;
  // Two exports joined together repeat their header.
  if (headings.slice(0, 2).every((heading, index) => cells[index]?.trim() === heading)) {
    if (isDeepStrictEqual(headingsOf(cells), headings)) return undefined;
    throw new SetupError(
      `A second header, at ${place.where}, has other columns than the first. Split the file there, and import each part.`,
    );
  }
  const entry: Entry = { line: place.line, where: place.where, values: {} };
  for (const [index, heading] of headings.entries()) entry.values[heading] = cells[index] ?? '';
  const last = headings.length - 1;
  if (isOpenEnded) entry.values[headings[last] as string] = cells.slice(last).join().replace(/,+$/, '');
  else if (cells.length > headings.length && cells.slice(headings.length).some((cell) => cell.trim()))
    entry.problem = 'It has more cells than the header. Put quotes around a value that holds the separator.';
  if (cells.length < (isOpenEnded ? last : headings.length))
    entry.problem = `It is cut short: it has ${cells.length} of ${headings.length} cells. Complete it, with empty ones if need be.`;
  return entry;
}
