import { type Entry, MAX_ROW_LENGTH, type OpenedFile, objectIn, type Values } from './entries.js';
import type { TextFile } from './text-stream.js';

/** The first line may be a broken one, but is not the start of something that goes on. */
export function hasObjectPerLine(start: string): boolean {
  const [first = '', ...next] = start.trimStart().split('\n', 6);
  if (objectOnLine(first)) return true;
  return !/[[{,]\s*$|\[\s*\{/.test(first) && next.some(objectOnLine);
}

function objectOnLine(text: string): Values | undefined {
  return objectIn(text.trim().replace(/,$/, ''));
}

export function openJsonLines(file: TextFile): OpenedFile {
  return { name: file.name, notes: file.notes, format: 'JSON Lines', entries: () => entriesOf(file) };
}

async function* entriesOf(file: TextFile): AsyncGenerator<Entry> {
  let line = 0;
  let rest = '';
  for await (const piece of file.pieces()) {
    const lines = (rest + piece).split('\n');
    rest = (lines.pop() ?? '').slice(0, MAX_ROW_LENGTH + 1);
    for (const text of lines) {
      line++;
      if (text.trim()) yield entryOf(line, text);
    }
  }
  if (rest.trim()) yield entryOf(line + 1, rest);
}

function entryOf(line: number, text: string): Entry {
  const where = `line ${line}`;
  if (text.length > MAX_ROW_LENGTH)
    return { line, where, values: {}, problem: 'It is over 64 kB. Leave out what is not needed.' };
  const values = objectOnLine(text);
  return values
    ? { line, where, values }
    : { line, where, values: {}, problem: 'It is not valid JSON. Each line must be one whole object.' };
}
