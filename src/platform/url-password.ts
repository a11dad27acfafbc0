// A password with a bare /, ? or # ends a URL's authority early, so that part of it is read as the host or the port.

/** The parameters of PostgreSQL and of Nodemailer whose value may well hold an @. */
const TAKES_AT_SIGN =
  /^(user|pass(word|file)?|dbname|database|host|options|service|(fallback_)?application_name|ssl\w+|name|from|proxy|(auth|tls|dkim)\.[\w.]+)=/;
const PARTS = /^\w+:\/\/([^/?#]*)([^?#]*)\??([^#]*)(.*)$/s;

export const SPILLED_PASSWORD_ADVICE: string =
  'It has an @ after its host, so its password seems to hold a /, ? or #. Give the password percent-encoded (%2F, %3F, %23), and any other @ as %40.';

/** Whether the URL can also be read as USER:PASSWORD@ and a later host. If so, no message may name its host. */
export function mayHaveSpilledPassword(url: string): boolean {
  const [, authority = '', ...rest] = PARTS.exec(url) ?? [];
  return authority.includes(':') && rest.some((part) => part.includes('@'));
}

/** Whether that is the likelier reading. If so, nothing may connect to its host, or look it up. */
export function hasSpilledPassword(url: string): boolean {
  if (!mayHaveSpilledPassword(url)) return false;
  const [, authority = '', path = '', query = '', fragment = ''] = PARTS.exec(url) ?? [];
  const isWholeBeforeQuery = /@.*(:\d+$|\/.)/.test(authority + path);
  const isMeant = (pair: string): boolean => TAKES_AT_SIGN.test(pair) || (isWholeBeforeQuery && /^[^@]+=/.test(pair));
  return (path + fragment).includes('@') || query.split('&').some((pair) => pair.includes('@') && !isMeant(pair));
}
