import { closeSync, openSync, readSync } from 'node:fs';
import { reasonOf, SetupError } from '../setup-error.js';

/** Reads a file that the operator named. `label` says what it is in messages, such as "seed file". */
export function readLimitedFile(path: string, label: string, maxBytes: number): Buffer {
  const buffer = Buffer.allocUnsafe(maxBytes + 1);
  let length = 0;
  try {
    const file = openSync(path, 'r');
    try {
      // A pipe has no size to check first, and yields its content in pieces.
      for (let read = -1; read !== 0 && length < buffer.length; length += read) {
        read = readSync(file, buffer, length, buffer.length - length, null);
      }
    } finally {
      closeSync(file);
    }
  } catch (error) {
    throw new SetupError(`Cannot read the ${label} ${path}: ${reasonOf(error)}. Check the path.`);
  }
  if (length > maxBytes) {
    throw new SetupError(`The ${label} ${path} is over the limit of ${maxBytes / 1024} kB. Use a smaller one.`);
  }
  return Buffer.from(buffer.subarray(0, length));
}

/** Reads text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ending. */
export function readTextFile(path: string, label: string, maxBytes: number): string {
  const bytes = readLimitedFile(path, label, maxBytes);
  const encoding = detectEncoding(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // A legacy code page cannot be told from another, and a wrong guess would change names and passwords.
    const line = new TextDecoder(encoding).decode(bytes).split('\uFFFD')[0]?.split('\n').length;
    throw new SetupError(`The ${label} ${path} is not valid ${encoding} at line ${line}. Save it as UTF-8.`);
  }
  if (text.includes('\0')) throw new SetupError(`The ${label} ${path} is not UTF-8 or UTF-16 text. Save it as UTF-8.`);
  return text.replace(/^\uFEFF+/, '').replace(/\r+\n|\r/g, '\n');
}

export function detectEncoding([first, second]: Buffer): string {
  // Without a mark, UTF-16 shows in the zero byte of the ASCII character that such files begin with.
  if ((first === 0xff && second === 0xfe) || second === 0) return 'UTF-16LE';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'UTF-16BE';
  return 'UTF-8';
}
