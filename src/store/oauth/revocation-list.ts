// An authorization's older revocations, oldest first, with spaces between them. Each entry is a grant, a time after
// which it has had no token, since a refresh may have raced its revocation, and a cause.

import { HOUR } from '../../platform/clock.js';
import { type GrantEnd, grantEnds } from '../tables.js';

export interface Revocation {
  cause: GrantEnd;
  /** The first release kept no time. */
  at: number | null;
}

/** 64 random bits tell one user's logins to one app apart. */
export function shortIdOf(grantId: string): string {
  return grantId.slice(0, 16);
}

export function entryOf(grantId: string, { cause, at }: Revocation): string {
  return `${shortIdOf(grantId)}:${((at ?? 0) + HOUR).toString(36)}:${grantEnds.indexOf(cause)}`;
}

export function readEntry(entry: string): Revocation & { noTokenAfter: number } {
  const [, time = '', cause] = entry.split(':');
  const noTokenAfter = Number.parseInt(time, 36);
  return { cause: grantEnds[Number(cause)] ?? 'revoked', at: noTokenAfter - HOUR, noTokenAfter };
}
