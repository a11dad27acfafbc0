// Refuses what a URL or JSON would quietly turn into something else.
import { AdminError } from './error.js';

/** A number is the same account as its digits. */
export type AccountId = string | number | bigint;

/** The bytes of a PNG, JPEG or GIF file. */
export type Image = Uint8Array | ArrayBuffer | Blob;

export function idText(name: string, id: unknown): string {
  if ((typeof id === 'string' && id !== '') || typeof id === 'bigint' || Number.isSafeInteger(id)) return String(id);
  throw new AdminError(
    'invalid_argument',
    typeof id === 'number'
      ? `${name} is not an exact whole number, so it could name another. Give it as a string or a bigint.`
      : `${name} is missing. Give a string that is not empty.`,
  );
}

/** An id as exactly one step of a path. */
export function segment(name: string, id: unknown): string {
  const text = idText(name, id);
  // URLs resolve these two even when they are escaped.
  if (text === '.' || text === '..' || !text.isWellFormed())
    throw new AdminError('invalid_argument', `${name} cannot go in a URL: it is "." or "..", or is broken Unicode.`);
  return encodeURIComponent(text);
}

export function isImage(body: object): body is Image {
  return ArrayBuffer.isView(body) || body instanceof ArrayBuffer || body instanceof Blob;
}

/** JSON has null for NaN and for an invalid Date, and Foyer takes a null `authTime` as "now". */
export function jsonOf(body: object): string {
  try {
    return JSON.stringify(body, function (this: Record<string, unknown>, name: string, value: unknown): unknown {
      const isLost = typeof value === 'number' ? !Number.isFinite(value) : value === null && this[name] !== null;
      if (isLost) throw new AdminError('invalid_argument', `${name} is not a valid number or date.`);
      return value;
    });
  } catch (cause) {
    if (cause instanceof AdminError) throw cause;
    throw new AdminError('invalid_argument', 'A field is no JSON value. Look for a bigint or a cycle.', { cause });
  }
}
