import type { GivenFile } from '../../../platform/files/given-file.js';
import { SetupError } from '../../../platform/setup-error.js';
import { openCsv } from './csv.js';
import type { Hints, OpenedFile } from './entries.js';
import { gunzipped } from './gzip.js';
import { hasObjectPerLine, openJsonLines } from './json-lines.js';
import { openText } from './text-stream.js';

const EXPORT_AS_CSV = 'Export the users as CSV or JSON.';

/** By how they start. */
const unreadable: [start: RegExp, what: string][] = [
  [/^\xD0\xCF.\xE0/, 'an old .xls workbook, or one with a password. Save it as .xlsx without a password, or as CSV.'],
  [/^-----BEGIN PGP/, 'encrypted with PGP. Decrypt it first.'],
  [/^(SQLite format 3|PGDMP)/, `a database. ${EXPORT_AS_CSV}`],
  [/^(--\s*)*(-- |\/\*!).*dump|^(INSERT INTO|CREATE TABLE|DROP TABLE) /i, `an SQL dump. ${EXPORT_AS_CSV}`],
  [/^\s*<(\?xml|!doctype|html)/i, `XML or a web page. ${EXPORT_AS_CSV}`],
  [/^%PDF/, `a PDF. ${EXPORT_AS_CSV}`],
  [/^.{257}ustar/s, 'a tar archive. Unpack it, and give the files in it.'],
];

async function firstBytesOf(file: GivenFile): Promise<string> {
  for await (const chunk of file.chunks()) return chunk.toString('latin1', 0, 512);
  return '';
}

/** Tells the format from the content, whatever the name says. */
export async function openFile(given: GivenFile, hints: Hints): Promise<OpenedFile> {
  const file = (await firstBytesOf(given)).startsWith('\x1F\x8B') ? await gunzipped(given) : given;
  const first = await firstBytesOf(file);
  if (first.startsWith('PK\x03\x04')) return (await import('./workbook.js')).openWorkbook(file, hints);
  const what = unreadable.find(([start]) => start.test(first))?.[1];
  if (what) throw new SetupError(`${file.name} is ${what}`);

  const text = await openText(file, hints.encoding);
  if (!text.start.trim())
    throw new SetupError(`${file.name} is empty, or starts with nothing but space. Check the export.`);
  if (text.start.slice(0, 1024).includes('\0'))
    throw new SetupError(`${file.name} is not text. If it is packed or encrypted, undo that first. ${EXPORT_AS_CSV}`);
  if (!/^\s*(\{\s*("|'|\}|\w+\s*:)|\[\s*([[{\]]|$))/.test(text.start)) return openCsv(text, hints);

  const { findUsers, openJsonList } = await import('./json-list.js');
  const hasLines = hasObjectPerLine(text.start);
  // One bad line must not stop the others, and a line may be a whole page of users.
  const firstLine = { ...text, pieces: () => [text.start.trimStart().split('\n', 1)[0] ?? ''] };
  const users = hasLines ? await findUsers(firstLine, hints).catch(() => undefined) : await findUsers(text, hints);
  return hasLines && !users?.length ? openJsonLines(text) : openJsonList(text, users, hints);
}
