// `state` is kept percent-encoded from arrival to return. Decoding it would change bytes that are not UTF-8.

/** The first `state` in a raw query, with all but unreserved characters escaped and a space as `%20`. */
export function encodedStateIn(query: string): string | undefined {
  return /(?:^|&)state=([^&]+)/.exec(query)?.[1]?.replace(/%[0-9a-f]{2}|[^\w.~-]/giu, (text) => {
    if (text.length === 3) return text;
    return text === '+' ? '%20' : Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
  });
}

export function decodeState(encoded: string): string {
  return new URLSearchParams(`state=${encoded}`).get('state') ?? '';
}
