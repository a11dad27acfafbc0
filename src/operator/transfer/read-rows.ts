import { pipeline } from 'node:stream';
import { CsvError, type Info, parse } from 'csv-parse';
import { parse as parseNow } from 'csv-parse/sync';
import type { GivenFile } from '../../platform/files/given-file.js';
import { SetupError } from '../../platform/setup-error.js';
import { type Column, columnNamed, type RawRow, unguardCell } from './columns.js';
import { textOf } from './text-stream.js';

const MAX_ROW_LENGTH = 64 * 1024;
const MAX_LINES_BEFORE_HEADER = 50;

interface Header {
  line: number;
  delimiter: string;
  headings: string[];
}

/** Reads CSV or JSON Lines, whichever the file is. `note` hears of columns that are passed over. */
export async function* readRows(
  file: GivenFile,
  encoding: string,
  note: (message: string) => void,
): AsyncGenerator<RawRow> {
  const path = file.name;
  let start = '';
  for await (const text of textOf(file, encoding)) {
    start += text;
    if (start.length > MAX_ROW_LENGTH) break;
  }
  if (/^\s*\[\s*[{\]]/.test(start))
    throw new SetupError(`${path} is one JSON array. Put each user on a line of its own, as "jq -c .[]" does.`);
  if (start.trimStart().startsWith('{')) return yield* jsonRows(textOf(file, encoding), note);

  const header = findHeader(start);
  if (!header)
    throw new SetupError(
      `${path} has no header with an "email" column in its first ${MAX_LINES_BEFORE_HEADER} lines. Add one.`,
    );
  const columns = header.headings.map(columnNamed);
  const twice = columns.find((column, index) => column && columns.indexOf(column) !== index);
  if (twice)
    throw new SetupError(`${path}, line ${header.line}: two columns both mean "${twice}". Rename or remove one.`);
  for (const heading of header.headings)
    if (heading.trim() && !columnNamed(heading)) note(`The column "${heading}" is ignored.`);
  yield* csvRows(path, textOf(file, encoding), header, columns);
}

/** Spreadsheets put a title above the header, and separate by whatever the user's language prefers. */
function findHeader(start: string): Header | undefined {
  for (const [index, text] of start.split('\n', MAX_LINES_BEFORE_HEADER).entries()) {
    for (const delimiter of [',', ';', '\t', '|']) {
      const headings = cellsOf(text, delimiter);
      const columns = headings.map(columnNamed).filter(Boolean);
      if (columns.includes('email') && columns.length > 1) return { line: index + 1, delimiter, headings };
    }
  }
  return undefined;
}

function cellsOf(text: string, delimiter: string): string[] {
  try {
    return parseNow(text, { delimiter, relax_quotes: true })[0] ?? [];
  } catch {
    return [];
  }
}

async function* csvRows(
  path: string,
  text: AsyncIterable<string>,
  header: Header,
  columns: (Column | undefined)[],
): AsyncGenerator<RawRow> {
  const options = {
    delimiter: header.delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: MAX_ROW_LENGTH,
    info: true,
  };
  const records: AsyncIterable<{ record: string[]; info: Info }> = pipeline(
    afterLine(header.line, text),
    parse(options),
    () => undefined,
  );
  let line = header.line + 1;
  try {
    for await (const { record, info } of records) {
      const row = csvRow(line, record, columns);
      line = header.line + info.lines + 1;
      // Two exports joined together repeat their header.
      if (record.some((cell) => cell.trim()) && columnNamed(row.cells.email ?? '') !== 'email') yield row;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser's own message can quote a password.
    throw new SetupError(
      `${path}: a quote that opens at or after line ${line} is never closed, or a row is over 64 kB. Mend it, and run the import again.`,
    );
  }
}

function csvRow(line: number, record: string[], columns: (Column | undefined)[]): RawRow {
  const cells: RawRow['cells'] = {};
  for (const [index, column] of columns.entries()) {
    const cell = record[index] ?? '';
    // A password is taken to the letter. Elsewhere, ="02134" is how a spreadsheet is made to keep a zero.
    if (column)
      cells[column] = column === 'password' ? cell : unguardCell(cell.trim().replace(/^="(.*)"$|^"(.*)"$/, '$1$2'));
  }
  return { line, cells, problem: misshapen(line, record, columns.length) };
}

function misshapen(line: number, record: string[], width: number): string | undefined {
  if (record.some((cell) => /\n.*@/.test(cell) && /[,;\t|]/.test(cell))) {
    const last = line + record.join('').split('\n').length - 1;
    return `A quote opens here and takes in the rows up to line ${last}. Remove or close it.`;
  }
  return record.slice(width).some((cell) => cell.trim())
    ? 'It has more cells than the header. Put quotes around a value that holds the separator.'
    : undefined;
}

async function* afterLine(last: number, pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let toSkip = last;
  for await (let piece of pieces) {
    for (; toSkip > 0 && piece.includes('\n'); toSkip--) piece = piece.slice(piece.indexOf('\n') + 1);
    if (toSkip === 0) yield piece;
  }
}

async function* jsonRows(pieces: AsyncIterable<string>, note: (message: string) => void): AsyncGenerator<RawRow> {
  const ignored = new Set<string>();
  const ignore = (key: string): void => {
    if (ignored.size < 100 && !ignored.has(key) && ignored.add(key)) note(`The key "${key}" is ignored.`);
  };
  let line = 0;
  let rest = '';
  for await (const piece of pieces) {
    const lines = (rest + piece).split('\n');
    rest = (lines.pop() ?? '').slice(0, MAX_ROW_LENGTH + 1);
    for (const text of lines) {
      line++;
      if (text.trim()) yield jsonRow(line, text, ignore);
    }
  }
}

function jsonRow(line: number, text: string, ignore: (key: string) => void): RawRow {
  const cells: RawRow['cells'] = {};
  if (text.length > MAX_ROW_LENGTH) return { line, cells, problem: 'It is over 64 kB. Leave out what is not needed.' };
  let object: object;
  try {
    object = Object(JSON.parse(text.trim().replace(/,$/, '')));
  } catch {
    return { line, cells, problem: 'It is not valid JSON. Each line must be one whole object.' };
  }
  for (const [key, value] of Object.entries(object)) {
    const column = columnNamed(key);
    if (!column) ignore(key);
    else if (typeof value === 'object' && value !== null) return { line, cells, problem: `"${key}" must be text.` };
    else if (typeof value === 'number' && !Number.isSafeInteger(value))
      return { line, cells, problem: `"${key}" is a number that would lose digits. Put it in quotes.` };
    else cells[column] = String(value ?? '');
  }
  return { line, cells };
}
