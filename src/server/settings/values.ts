import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { documentUrlOf, hostIn } from '../../apps/self-registration.js';
import { parseColor } from '../../http/ui/brand/brand.js';
import { MIN_MASTER_KEY_LENGTH } from '../../operator/installation/master-key.js';
import { formatDuration, parseDuration } from '../../platform/duration.js';
import { checkEmail } from '../../platform/email-address.js';
import { readTextFile } from '../../platform/files/text-file.js';
import { lengthOf, tidyLine } from '../../platform/typed-text.js';
import { hasSpilledPassword, SPILLED_PASSWORD_ADVICE } from '../../platform/url-password.js';
import { isQuoted, QUOTES_ADVICE } from '../../platform/variables.js';
import { readTag, TAG_ADVICE } from '../../text/tags.js';

const MAX_PEM_BYTES = 256 * 1024;
const MAX_BRAND_NAME_LENGTH = 40;

/** Its message is the remedy. The caller adds which setting it was. */
export class BadValueError extends Error {}

export function refuse(remedy: string): never {
  throw new BadValueError(remedy);
}

export function anyText(text: string): string {
  return text;
}

export function folder(text: string): string {
  return /^\w{2,}:\/\//.test(text) ? refuse('Give it a folder. A database URL goes in --database-url.') : text;
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) =>
    /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max
      ? Number(text)
      : refuse(`Use a whole number from ${min} to ${max}.`);
}

/** In seconds. */
export function duration({ min, max }: { min: number; max: number }): (text: string) => number {
  return (text) => {
    const seconds = parseDuration(text) ?? -1;
    return seconds >= min && seconds <= max
      ? seconds
      : refuse(`Use a time from ${formatDuration(min)} to ${formatDuration(max)}, with s, m, h or d as its unit.`);
  };
}

export function selfRegistration(text: string): 'closed' | 'open' | string[] {
  const word = text.toLowerCase();
  if (word === 'closed' || word === 'open') return word;
  const entries = text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((entry) => documentUrlOf(entry) ?? hostIn(entry));
  return entries.length > 0 && entries.every((entry) => entry !== undefined)
    ? entries
    : refuse('Use closed, open, or a list such as https://app.example/client.json,agent.example.');
}

export function oneOf<const Choice extends string>(...choices: Choice[]): (text: string) => Choice {
  return (text) =>
    choices.find((choice) => choice === text.toLowerCase()) ?? refuse(`Use one of: ${choices.join(', ')}.`);
}

export function host(text: string): string {
  const bare = text.replace(/^\[(.*)\]$/, '$1');
  return isIP(bare) || /^[\w.-]+$/.test(bare)
    ? bare
    : refuse('Use an IP address or a host name, with no scheme or port.');
}

export function publicUrl(text: string): string {
  const url = /^https?:\/\//i.test(text) ? URL.parse(text) : null;
  if (!url || url.username || url.password || /[?#]/.test(text)) {
    refuse('Use an http:// or https:// URL with no query, such as https://login.example.com.');
  }
  const path = url.pathname.replace(/\/+$/, '');
  if (!/^(\/[\w.~-]+)*$/.test(path)) refuse('Keep its path to letters, digits and the characters -._~');
  return url.origin + path;
}

export interface PemFile {
  path: string;
  text: string;
}

export function pemFile(path: string): PemFile {
  // A key given in place of its file's name must not end up in a message.
  const pem = path.includes('-----BEGIN') ? '' : readTextFile(path, 'TLS file', MAX_PEM_BYTES);
  return pem.includes('-----BEGIN') ? { path, text: pem } : refuse('Name a file in PEM format.');
}

export function masterKey(text: string): string {
  return text.length >= MIN_MASTER_KEY_LENGTH
    ? text
    : refuse(`Use at least ${MIN_MASTER_KEY_LENGTH} characters, such as the output of "openssl rand -hex 32".`);
}

export function adminKey(text: string): string {
  if (isQuoted(text)) refuse(QUOTES_ADVICE);
  return /^[!-~]+$/.test(text)
    ? masterKey(text)
    : refuse('Use ASCII characters without spaces, since it goes in a header.');
}

export function siteUrl(text: string): string {
  const url = /^https?:\/\//i.test(text) ? URL.parse(text) : null;
  return url && !url.username && !url.password
    ? url.href
    : refuse('Use a whole URL without a password, which starts with https:// or http://.');
}

export function brandName(text: string): string {
  const name = tidyLine(text);
  return name && lengthOf(name) <= MAX_BRAND_NAME_LENGTH
    ? name
    : refuse(`Use 1 to ${MAX_BRAND_NAME_LENGTH} characters.`);
}

export function brandColor(text: string): string {
  return parseColor(text) ?? refuse('Use an opaque CSS colour, such as "#0b6e66" or teal.');
}

export function language(text: string): string {
  return readTag(text) ?? refuse(TAG_ADVICE);
}

export function languages(text: string): string[] {
  const typed = text.split(/[\s,;]+/).filter(Boolean);
  const tags = typed.flatMap((tag) => readTag(tag) ?? []);
  return tags.length > 0 && tags.length === typed.length
    ? tags
    : refuse('Use language tags with commas, such as en,de,pt-BR.');
}

export function idPrefix(text: string): string {
  return /^[a-z0-9]{1,16}$/i.test(text) ? text.toLowerCase() : refuse('Use 1 to 16 letters and digits.');
}

export function addressRanges(text: string): string[] {
  const ranges = text.split(/[\s,;]+/).filter(Boolean);
  const isRange = (range: string): boolean =>
    range === 'loopback' ||
    (isIP(range.split('/')[0] ?? '') > 0 && (!range.includes('/') || ipaddr.isValidCIDR(range)));
  if (ranges.some((range) => /\/0+$/.test(range)))
    refuse('Name your proxies: trusting everyone lets anyone forge an address.');
  return ranges.every(isRange)
    ? ranges
    : refuse('List IP addresses, CIDR ranges or "loopback", with commas between them.');
}

export function smtpUrl(text: string): string {
  const url = /^smtps?:\/\//i.test(text) ? URL.parse(text) : null;
  if (url && hasSpilledPassword(text)) refuse(SPILLED_PASSWORD_ADVICE);
  return url?.hostname
    ? url.href
    : refuse('Use smtp://USER:PASSWORD@HOST:587 or smtps://…, with the password percent-encoded.');
}

export function emailAddress(text: string): string {
  return (
    checkEmail(text).value ??
    refuse('Use an address alone, such as no-reply@example.com. Your brand is the name beside it.')
  );
}
