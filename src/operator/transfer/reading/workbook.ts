import { setImmediate as nextTurn } from 'node:timers/promises';
import { Unzip, UnzipInflate, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import type { GivenFile } from '../../../platform/files/given-file.js';
import { SetupError } from '../../../platform/setup-error.js';
import type { Entry, Hints, OpenedFile } from './entries.js';
import { entryOf, findHeader, type Header, MAX_LINES_BEFORE_HEADER, noHeader } from './table.js';

/** A workbook is read whole, so these bound the memory that it takes. */
const MAX_UNPACKED_MB = 64;
const MAX_CELLS = 10_000_000;
/** Each unpacks to a thousand times this at most. */
const SLICE_BYTES = 8 * 1024;
const SAVE_AS_CSV = 'Save the sheet as CSV, which may have any size.';

export async function openWorkbook(file: GivenFile, hints: Hints): Promise<OpenedFile> {
  const { name } = file;
  const all = await sheetsOf(file);
  const named = all.filter(({ sheet }) => sheet.trim().toLowerCase() === hints.sheet?.trim().toLowerCase());
  if (hints.sheet !== undefined && named.length === 0)
    throw new SetupError(`${name} has no sheet "${hints.sheet}". It has: ${all.map(({ sheet }) => sheet).join(', ')}.`);
  const headed = all.flatMap(({ sheet, data }) => {
    const lines = data.slice(0, MAX_LINES_BEFORE_HEADER).map((row) => [row.map(textOf)]);
    const header = findHeader(lines, hints);
    return header ? [{ sheet, data, header }] : [];
  });
  const known = headed.filter(({ header }) => header.isKnown);
  const withUsers = known.length > 0 ? known : headed;
  const sheets = withUsers.length > 1 ? withUsers.map(({ sheet }) => sheet) : undefined;
  const chosen = named[0] ? headed.find(({ sheet }) => sheet === named[0]?.sheet) : withUsers[0];
  if (!chosen) throw noHeader(name);
  if (sheets && !named[0]) return { name, format: 'a workbook', notes: new Set(), sheets, entries: () => [] };
  const others = all.filter(({ sheet, data }) => sheet !== chosen.sheet && data.length > 0).map(({ sheet }) => sheet);
  return {
    name,
    format: `the sheet "${chosen.sheet}"`,
    notes: new Set(others.length > 0 ? [`These sheets are not read: ${others.join(', ')}.`] : []),
    headings: chosen.header.headings,
    sheets,
    entries: () => entriesOf(chosen.data, chosen.header),
  };
}

function* entriesOf(rows: unknown[][], header: Header): Generator<Entry> {
  for (let line = header.line + 1; line <= rows.length; line++) {
    const cells = (rows[line - 1] ?? []).map(textOf);
    const entry = entryOf({ line, where: `row ${line}` }, cells, header);
    if (entry && cells.slice(header.headings.length).some((cell) => cell.trim()) && !header.isOpenEnded)
      entry.problem = 'It has a cell under no heading. Give that column one.';
    if (entry) yield entry;
  }
}

function textOf(cell: unknown): string {
  return cell instanceof Date ? (cell.toJSON() ?? '?') : String(cell ?? '');
}

/** A sheet keeps 15 digits. A longer number is given as the spreadsheet shows it, so that it is seen to be rounded. */
function parseNumber(text: string): string {
  const number = Number(text);
  return Math.abs(number) >= 1e15 ? number.toExponential(5).toUpperCase() : String(number);
}

async function sheetsOf(file: GivenFile): Promise<{ sheet: string; data: unknown[][] }[]> {
  try {
    return await readWorkbook(repacked(file.name, await partsOf(file)), { trim: false, parseNumber });
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(`${file.name} is a workbook that is damaged or cut short. Save it again, or as CSV.`);
  }
}

/** Its XML, by name. The sizes that a zip file states may be false, so what comes out is counted too. */
async function partsOf(file: GivenFile): Promise<Map<string, Uint8Array[]>> {
  const parts = new Map<string, Uint8Array[]>();
  let [packed, unpacked, stated] = [0, 0, 0];
  let failure: unknown;
  const zip = new Unzip((part) => {
    if (!/\.(xml|rels)$/.test(part.name)) return;
    const pieces: Uint8Array[] = [];
    parts.set(part.name, pieces);
    stated += part.originalSize ?? 0;
    part.ondata = (error, bytes) => {
      failure ??= error;
      unpacked += bytes?.length ?? 0;
      if (bytes) pieces.push(bytes);
    };
    part.start();
  });
  zip.register(UnzipInflate);
  for await (const chunk of file.chunks()) {
    packed += chunk.length;
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
      zip.push(chunk.subarray(start, start + SLICE_BYTES));
      if (Math.max(packed, unpacked, stated) > MAX_UNPACKED_MB * 1024 ** 2)
        throw new SetupError(`${file.name} unpacks to over ${MAX_UNPACKED_MB} MB, which is the limit. ${SAVE_AS_CSV}`);
      if (failure) throw failure;
      await nextTurn();
    }
  }
  zip.push(new Uint8Array(), true);
  return parts;
}

/** So that the reader gets nothing but what was measured. */
function repacked(name: string, parts: Map<string, Uint8Array[]>): Buffer {
  if (![...parts.keys()].some((part) => /workbook\d*\.xml$/.test(part)))
    throw new SetupError(
      `${name} is a zip file, but no .xlsx workbook. Unpack it, or if it is a spreadsheet save it as .xlsx or CSV.`,
    );
  const texts = [...parts].map(([part, pieces]) => [part, Buffer.concat(pieces).toString('latin1')] as const);
  if (texts.reduce((sum, [, xml]) => sum + cellsSpannedBy(xml), 0) > MAX_CELLS)
    throw new SetupError(
      `${name} spans over ${MAX_CELLS.toLocaleString('en')} cells, which is the limit. Clear what stands far below or beside the users, or save them as CSV.`,
    );
  const mended = texts.map(([part, xml]) => [part, Buffer.from(withFaultsAsText(xml), 'latin1')]);
  return Buffer.from(zipSync(Object.fromEntries(mended), { level: 0 }).buffer);
}

/** The reader takes an error, and a formula that was never worked out, for an empty cell. Under "Banned" that is a no. */
function withFaultsAsText(xml: string): string {
  return xml
    .replace(/(<c [^<>]{0,200})t="e"/g, '$1t="str"')
    .replace(
      /<c (r="\w+")(?![^<>]{0,200}t="str")[^<>]{0,200}><f[^<>]{0,200}>(?:[^<]{0,8192}<\/f>)?(?:<v ?\/>|<v><\/v>)?<\/c>/g,
      '<c $1 t="str"><v>#FORMULA</v></c>',
    );
}

/** The reader fills the rectangle up to a sheet's farthest cell, so one stray cell could take gigabytes. */
function cellsSpannedBy(xml: string): number {
  let [rows, columns] = [0, 0];
  for (const [, letters = '', row, closing] of xml.matchAll(/\sr ?= ?["']([A-Za-z]*)(\d+)["'][^<>]{0,400}?(\/?)>/g)) {
    // A row, and a cell that closes itself, may have only a style.
    if ((closing || !letters) && Number(row) <= 2 ** 20) continue;
    const column = [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  // An empty row takes about as much as four cells.
  return rows * (columns + 4);
}
