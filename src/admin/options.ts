import { AdminError } from './error.js';

const DEFAULT_TIMEOUT_MS = 10_000;
const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];

export interface AdminClientOptions {
  /** Foyer's public URL, with its path if it has one. */
  url: string;
  /** FOYER_ADMIN_KEY, or a key from `foyer admin-keys add`. */
  key: string;
  /** For each request, answer included. 10,000 unless set. */
  timeoutMs?: number;
  fetch?: typeof fetch;
  /** Lets the key travel unencrypted to a host that is not this machine. */
  dangerouslyAllowHttp?: boolean;
}

/** Finds mistakes when the client is made, not at the first user's login. No message repeats a value. */
export function checkedOptions(options: AdminClientOptions): AdminClientOptions & { timeoutMs: number } {
  const { url, key, timeoutMs = DEFAULT_TIMEOUT_MS, dangerouslyAllowHttp = false } = options ?? {};
  if (!(timeoutMs > 0 && timeoutMs < 2 ** 31)) refuse('timeoutMs must be a positive number of milliseconds.');
  return { ...options, url: checkedUrl(url, dangerouslyAllowHttp), key: checkedKey(key), timeoutMs };
}

function checkedUrl(text: string, mayBePlain: boolean): string {
  if (!/^\s*https?:\/\//i.test(text) || !URL.canParse(text))
    refuse("url must be Foyer's whole public URL, such as https://login.example.com.");
  const { protocol, hostname, origin, pathname, username, password, search, hash } = new URL(text);
  if (username || password || search || hash) refuse('url must have no password, query or fragment.');
  if (protocol === 'http:' && !LOOPBACK.includes(hostname) && !mayBePlain)
    refuse('url must use https://, unless it is on this machine. On a private network, set dangerouslyAllowHttp.');
  return origin + pathname.replace(/\/+$/, '');
}

function checkedKey(given: unknown): string {
  // One that was read from a file ends in a line break.
  const key = typeof given === 'string' ? given.trim() : '';
  if (!key) refuse("Give the key as text: the value of Foyer's FOYER_ADMIN_KEY, or a named admin key.");
  // fetch would refuse such a header, and quote it.
  if (!/^[!-~]+$/.test(key)) refuse('key must be ASCII characters without spaces. Leave out "Bearer".');
  return key;
}

function refuse(message: string): never {
  throw new AdminError('invalid_options', message);
}
