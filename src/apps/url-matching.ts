const LOOPBACK_LITERAL = /^(http:\/\/(?:127\.0\.0\.1|\[::1\]))(?::([1-9]\d{0,4}))?(?=[/?]|$)/;
const HIGHEST_PORT = 65_535;

export type UrlDifference = 'scheme' | 'host' | 'port' | 'trailingSlash' | 'path' | 'query' | 'fragment' | 'spelling';

/** RFC 8252 §7.3: a native app listens on whichever port it is given. */
function withoutLoopbackPort(url: string): string {
  return url.replace(LOOPBACK_LITERAL, (whole, start: string, port = '0') =>
    Number(port) <= HIGHEST_PORT ? start : whole,
  );
}

/** Compares text, not parsed URLs, so that no difference between two parsers can be exploited (RFC 9700 §4.1.3). */
export function matchesReturnUrl(registered: string[], sent: string): boolean {
  const candidate = withoutLoopbackPort(sent);
  return registered.some((url) => withoutLoopbackPort(url) === candidate);
}

/** The one way in which `sent` differs from a registered URL, when it is that close to one. */
export function nearMiss(
  registered: string[],
  sent: string,
  ports: 'exactPort' | 'anyLoopbackPort',
): UrlDifference | undefined {
  const parse = (text: string): URL | null => URL.parse(ports === 'exactPort' ? text : withoutLoopbackPort(text));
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
