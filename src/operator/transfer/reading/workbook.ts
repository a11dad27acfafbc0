import { setImmediate as nextTurn } from 'node:timers/promises';
import { Unzip, UnzipInflate } from 'fflate';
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
    return await readWorkbook(await measured(file), { trim: false, parseNumber });
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(`${file.name} is a workbook that is damaged or cut short. Save it again, or as CSV.`);
  }
}

/** Unpacks it once without keeping anything, since the sizes that a zip file states may be false. */
async function measured(file: GivenFile): Promise<Buffer> {
  const refuseOver = (bytes: number): void => {
    if (bytes > MAX_UNPACKED_MB * 1024 ** 2)
      throw new SetupError(`${file.name} unpacks to over ${MAX_UNPACKED_MB} MB, which is the limit. ${SAVE_AS_CSV}`);
  };
  const extents: Extent[] = [];
  let [packed, unpacked, stated, isWorkbook] = [0, 0, 0, false];
  let failure: unknown;
  const zip = new Unzip((part) => {
    const extent = new Extent();
    extents.push(extent);
    isWorkbook ||= /workbook\d*\.xml$/.test(part.name);
    stated += part.originalSize ?? 0;
    part.ondata = (error, bytes) => {
      failure ??= error;
      unpacked += bytes?.length ?? 0;
      if (bytes && part.name.endsWith('.xml')) extent.add(bytes);
    };
    part.start();
  });
  zip.register(UnzipInflate);
  const chunks: Buffer[] = [];
  for await (const chunk of file.chunks()) {
    chunks.push(chunk);
    packed += chunk.length;
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
      zip.push(chunk.subarray(start, start + SLICE_BYTES));
      refuseOver(Math.max(packed, unpacked, stated));
      if (failure) throw failure;
      await nextTurn();
    }
  }
  zip.push(new Uint8Array(), true);
  if (!isWorkbook)
    throw new SetupError(
      `${file.name} is a zip file, but no .xlsx workbook. Unpack it, or if it is a spreadsheet save it as .xlsx or CSV.`,
    );
  if (extents.reduce((sum, extent) => sum + extent.cells, 0) > MAX_CELLS)
    throw new SetupError(
      `${file.name} spans over ${MAX_CELLS.toLocaleString('en')} cells, which is the limit. Clear what stands far below or beside the users. Or: ${SAVE_AS_CSV}`,
    );
  return Buffer.concat(chunks);
}

/** The reader fills the rectangle up to a sheet's farthest cell, so one stray cell could take gigabytes. */
class Extent {
  #rows: number = 0;
  #columns: number = 0;
  #rest: string = '';

  /** An empty row takes about as much as four cells. */
  get cells(): number {
    return this.#rows * (this.#columns + 4);
  }

  add(bytes: Uint8Array): void {
    const xml = this.#rest + Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
    // A tag that closes itself has a style and no value.
    for (const [, letters = '', row, closing] of xml.matchAll(
      /\sr\s*=\s*["']([A-Za-z]*)(\d+)["'][^<>]{0,400}?(\/?)>/g,
    )) {
      if (closing && Number(row) <= 2 ** 20) continue;
      const column = [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
      this.#columns = Math.max(this.#columns, column);
      if (letters || Number(row) > 2 ** 20) this.#rows = Math.max(this.#rows, Number(row));
    }
    this.#rest = xml.slice(-500);
  }
}
