import { randomBytes } from 'node:crypto';

/** 128 random bits as 32 hex digits. */
export function randomId(): string {
  return randomBytes(16).toString('hex');
}

/** 256 random bits as 64 hex digits, which are safe unencoded in a URL, a form and a cookie. */
export function randomSecret(): string {
  return randomBytes(32).toString('hex');
}
