import type { GivenFile } from '../../platform/files/given-file.js';
import { SetupError } from '../../platform/setup-error.js';
import { detectEncoding } from '../../platform/text-file.js';

/** UTF-16 shows at the start of a file. UTF-8 can only be told from Windows-1252 by reading on. */
export async function encodingOf(file: GivenFile): Promise<string> {
  const decoder = new TextDecoder();
  let isFirst = true;
  let good = 0;
  let bad = 0;
  for await (const chunk of file.chunks()) {
    if (isFirst && chunk.toString('latin1', 0, 4) === 'PK\x03\x04')
      throw new SetupError(`${file.name} is a workbook or a zip file. Save the sheet as CSV.`);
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
export async function* textOf(file: GivenFile, encoding: string): AsyncGenerator<string> {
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
  yield `${decoder.decode()}\n`;
}
