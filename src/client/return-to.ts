const HOME = '/';
const MAX_LENGTH = 1500;
const ANY_ORIGIN = 'https://site.invalid';

/**
 * Turns untrusted input into a path on your own site, fit for a `Location` header or a link. Anything else becomes `/`.
 * A whole URL is kept, as its path, only when it is on `origin`.
 */
export function safeReturnTo(target: unknown, origin: string = ANY_ORIGIN): string {
  if (typeof target !== 'string') return HOME;
  const relative = target.startsWith(`${origin}/`) ? target.slice(origin.length) : target;
  if (!staysOnSite(relative)) return HOME;
  const url = new URL(relative, ANY_ORIGIN);
  const path = url.pathname + url.search + url.hash;
  // Checked again, since resolving turns "/.//host" into "//host".
  return path.length <= MAX_LENGTH && staysOnSite(path) ? path : HOME;
}

/** Also after any number of decodings, in case a framework or a proxy decodes the path once more. */
function staysOnSite(target: string): boolean {
  if (target.length > MAX_LENGTH || !target.startsWith('/') || /\p{Cc}/u.test(target)) return false;
  let path = target.replace(/[?#].*/s, '');
  for (let before = ''; path !== before; ) {
    if (/^\/\s*\/|[\\\p{Cc}]/u.test(path) || new URL(path, ANY_ORIGIN).pathname.startsWith('//')) return false;
    before = path;
    path = path.replace(/%[0-7][0-9a-f]/gi, decodeURIComponent);
  }
  return true;
}
