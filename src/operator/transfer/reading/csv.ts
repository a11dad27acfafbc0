import { pipeline } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { parse as parseNow } from 'csv-parse/sync';
import { SetupError } from '../../../platform/setup-error.js';
import { type Entry, type Hints, MAX_ROW_LENGTH, type OpenedFile } from './entries.js';
import { entryOf, findHeader, type Header, looksLikeAddress, MAX_LINES_BEFORE_HEADER, noHeader } from './table.js';
import type { TextFile } from './text-stream.js';

const DELIMITERS = [',', ';', '\t', '|'];

export function openCsv(file: TextFile, hints: Hints): OpenedFile {
  const lines = file.start.split('\n', MAX_LINES_BEFORE_HEADER);
  const header = findHeader(
    lines.map((text) => DELIMITERS.map((delimiter) => cellsOf(text, delimiter))),
    hints,
  );
  if (!header) throw noHeader(file.name);
  const { name, notes } = file;
  return { name, notes, format: 'CSV', headings: header.headings, entries: () => entriesOf(file, header) };
}

function cellsOf(text: string, delimiter: string): string[] {
  try {
    return parseNow(text, { delimiter, relax_quotes: true })[0] ?? [];
  } catch {
    return [];
  }
}

async function* entriesOf(file: TextFile, header: Header): AsyncGenerator<Entry> {
  const delimiter = DELIMITERS[header.way] as string;
  // Where the header is spaced out, the spaces around a password are no part of it.
  const headerText = delimiter === '\t' ? '' : (file.start.split('\n', header.line).at(-1) ?? '');
  const parser = parse({
    delimiter,
    ltrim: headerText.includes(`${delimiter} `),
    rtrim: headerText.includes(` ${delimiter} `),
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: MAX_ROW_LENGTH,
  });
  const records: AsyncIterable<string[]> = pipeline(afterLine(header.line, file.pieces()), parser, () => undefined);
  let line = header.line + 1;
  try {
    for await (const cells of records) {
      const entry = entryOf({ line, where: `line ${line}` }, cells, header);
      const lines = cells.some((cell) => cell.includes('\n')) ? cells.join(delimiter).split('\n') : undefined;
      line += lines?.length ?? 1;
      if (entry && lines && areWholeRows(lines, delimiter, header.headings.length))
        entry.problem = `A quote opens here and takes in the rows up to line ${line - 1}. Remove or close it.`;
      if (entry) yield entry;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser's own message can quote a password.
    throw new SetupError(
      `${file.name}: a quote that opens at or after line ${line} is never closed, or a row is over 64 kB. Mend it, and run the import again.`,
    );
  }
}

/** A stray quote takes in lines that are as wide as the header, with an address where its own row has one. */
function areWholeRows(lines: string[], delimiter: string, width: number): boolean {
  const [first = [], ...later] = lines.map((text) => text.split(delimiter));
  const hasAddressAlike = (cells: string[]): boolean =>
    cells.some((cell, index) => looksLikeAddress(cell) && looksLikeAddress(first[index]));
  return first.length >= width && later.some((cells) => cells.length === width && hasAddressAlike(cells));
}

async function* afterLine(last: number, pieces: ReturnType<TextFile['pieces']>): AsyncGenerator<string> {
  let toSkip = last;
  for await (let piece of pieces) {
    for (; toSkip > 0 && piece.includes('\n'); toSkip--) piece = piece.slice(piece.indexOf('\n') + 1);
    if (toSkip === 0) yield piece;
  }
}
