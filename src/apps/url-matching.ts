const LOOPBACK_LITERAL = /^(http:\/\/(?:127\.0\.0\.1|\[::1\]))(?::([1-9]\d{0,4}))?(?=[/?]|$)/;
/** Tools differ on whether a bare origin ends in a slash, so that goes with the port. */
const LOCAL = /^(http:\/\/(?:127\.0\.0\.1|\[::1\]|localhost))(?::([1-9]\d{0,4}))?(?:\/$|(?=[/?]|$))/;
const HIGHEST_PORT = 65_535;

export type PortRule = 'exactPort' | 'anyLoopbackPort' | 'anyLocalPort';

export type UrlDifference = 'scheme' | 'host' | 'port' | 'trailingSlash' | 'path' | 'query' | 'fragment' | 'spelling';

/** RFC 8252 §7.3: a native app listens on whichever port it is given. */
function withoutFreePort(url: string, ports: PortRule): string {
  if (ports === 'exactPort') return url;
  return url.replace(ports === 'anyLocalPort' ? LOCAL : LOOPBACK_LITERAL, (whole, start: string, port = '0') =>
    Number(port) <= HIGHEST_PORT ? start : whole,
  );
}

/** Compares text, not parsed URLs, so that no difference between two parsers can be exploited (RFC 9700 §4.1.3). */
export function matchesReturnUrl(registered: string[], sent: string, ports: PortRule = 'anyLoopbackPort'): boolean {
  const candidate = withoutFreePort(sent, ports);
  return registered.some((url) => withoutFreePort(url, ports) === candidate);
}

/** The one way in which `sent` differs from a registered URL, when it is that close to one. */
export function nearMiss(registered: string[], sent: string, ports: PortRule): UrlDifference | undefined {
  const parse = (text: string): URL | null => URL.parse(withoutFreePort(text, ports));
  const sentUrl = parse(sent);
  if (!sentUrl) return undefined;
  const candidates = registered.flatMap((text) => {
    const url = parse(text);
    return url ? [differencesBetween(url, sentUrl)] : [];
  });
  if (candidates.some((differences) => differences.length === 0)) return 'spelling';
  const single = candidates.flatMap((differences) => (differences.length === 1 ? differences : []));
  // Any two URLs of one site differ only in their path, which says less than another difference would.
  return single.find((difference) => difference !== 'path' && difference !== 'host') ?? single[0];
}

function differencesBetween(left: URL, right: URL): UrlDifference[] {
  const samePathButForSlash = left.pathname.replace(/\/$/, '') === right.pathname.replace(/\/$/, '');
  const parts: [UrlDifference, keyof URL][] = [
    ['scheme', 'protocol'],
    ['host', 'hostname'],
    ['port', 'port'],
    [samePathButForSlash ? 'trailingSlash' : 'path', 'pathname'],
    ['query', 'search'],
    ['fragment', 'hash'],
  ];
  return parts.filter(([, part]) => left[part] !== right[part]).map(([difference]) => difference);
}
