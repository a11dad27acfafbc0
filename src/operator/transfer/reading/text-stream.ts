import type { GivenFile } from '../../../platform/files/given-file.js';
import { detectEncoding } from '../../../platform/files/text-file.js';
import { SetupError } from '../../../platform/setup-error.js';
import { MAX_ROW_LENGTH } from './entries.js';

export interface TextFile {
  name: string;
  notes: Set<string>;
  /** At least as much as one row may have. */
  start: string;
  pieces(): AsyncIterable<string> | Iterable<string>;
}

export function checkedEncoding(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw new SetupError(`There is no encoding "${name}". Use a name such as utf-8, windows-1251 or shift_jis.`);
  }
}

export async function openText(file: GivenFile, givenEncoding: string | undefined): Promise<TextFile> {
  const encoding = givenEncoding ?? (await encodingOf(file));
  const notes = new Set<string>();
  if (!givenEncoding && encoding === 'windows-1252')
    notes.add('The file is not UTF-8, so it is read as Windows-1252. For another code page, give --encoding.');
  let start = '';
  for await (const text of textOf(file, encoding)) {
    start += text;
    if (start.length > MAX_ROW_LENGTH) break;
  }
  return { name: file.name, notes, start, pieces: () => textOf(file, encoding) };
}

/** UTF-16 shows at the start of a file. UTF-8 can only be told from Windows-1252 by reading on. */
async function encodingOf(file: GivenFile): Promise<string> {
  const decoder = new TextDecoder();
  let isFirst = true;
  let good = 0;
  let bad = 0;
  for await (const chunk of file.chunks()) {
    if (isFirst && detectEncoding(chunk) !== 'UTF-8') return detectEncoding(chunk);
    isFirst = false;
    const text = decoder.decode(chunk, { stream: true });
    if (chunk.includes('\uFEFF')) return 'UTF-8';
    good += text.match(/[^\p{ASCII}\uFFFD]/gu)?.length ?? 0;
    bad += text.match(/\uFFFD/g)?.length ?? 0;
  }
  bad += decoder.decode().length;
  // Two Windows-1252 letters can make one good character by chance, and a UTF-8 file can have a stray byte.
  return bad > 0 && bad >= good ? 'windows-1252' : 'UTF-8';
}

/** The file's text in pieces, with every kind of line ending as \n. */
async function* textOf(file: GivenFile, encoding: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding);
  let heldBack = '';
  for await (const chunk of file.chunks()) {
    const text = heldBack + decoder.decode(chunk, { stream: true });
    heldBack = /\r{1,2}$/.exec(text)?.[0] ?? '';
    yield text
      .slice(0, text.length - heldBack.length)
      .replace(/\r{1,2}\n|\r/g, '\n')
      .replaceAll('\uFEFF', '');
  }
  yield decoder.decode();
}
