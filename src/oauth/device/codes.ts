import { randomInt } from 'node:crypto';
import { MINUTE, SECOND } from '../../platform/clock.js';
import type { OAuthDeps } from '../deps.js';

export const PAIR_LIFE: number = 10 * MINUTE;
export const POLL_INTERVAL: number = 5 * SECOND;
export const USUAL_CODE_LENGTH = 6;
export const LONG_CODE_LENGTH = 8;

/** RFC 8628 §6.1: no vowels, so no words; no digits and no L, so nothing to confuse; one keyboard layer on a phone. */
const ALPHABET = 'BCDFGHJKMNPQRSTVWXZ';

export function randomUserCode(length: number): string {
  return Array.from({ length }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join('');
}

/** Drops what people add when they type a code: spaces, dashes of any kind, dots, lower case, full-width letters. */
export function tidyUserCode(typed: string): string {
  return typed
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

export function isWholeUserCode(typed: string): boolean {
  return [USUAL_CODE_LENGTH, LONG_CODE_LENGTH].includes(tidyUserCode(typed).length);
}

export function userCodeHash(deps: OAuthDeps, typed: string): string {
  return deps.keys.lookupHash('user-code', tidyUserCode(typed));
}

export function deviceCodeHash(deps: OAuthDeps, deviceCode: string): string {
  return deps.keys.lookupHash('device-code', deviceCode);
}
