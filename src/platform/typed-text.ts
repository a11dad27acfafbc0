/** A value in its clean form, or the reason why it has none. */
export type Checked<Problem = string> =
  { value: string; problem?: undefined } | { value?: undefined; problem: Problem };

/** One line as a person meant it: composed, trimmed, single-spaced, with no control or direction-override marks. */
export function tidyLine(typed: string): string {
  return typed
    .toWellFormed()
    .normalize('NFC')
    .replace(/[\u200B\u202A-\u202E\u2066-\u2069\uFEFF]/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
}

/** Counts code points, as people and NIST SP 800-63B do, not UTF-16 units. */
export function lengthOf(text: string): number {
  return [...text].length;
}

export function hasControlCharacter(text: string): boolean {
  return /\p{Cc}/u.test(text);
}

/** Full-width and other scripts' digits as ASCII ones. Unicode keeps each script's ten in a row, from zero. */
export function withAsciiDigits(typed: string): string {
  return typed.normalize('NFKC').replace(/[^\P{Nd}0-9]/gu, (digit) => {
    const point = digit.codePointAt(0) as number;
    let zero = point;
    while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
    return String((point - zero) % 10);
  });
}

/** Each item once, and none empty. An item may hold spaces. */
export function commaList(typed: string): string[] {
  return [...new Set(typed.split(',').map(tidyLine).filter(Boolean))];
}
