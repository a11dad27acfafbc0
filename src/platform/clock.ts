/** The source of time for every rule, so that a test can move it. */
export interface Clock {
  /** Milliseconds since the epoch. */
  now(): number;
}

export const systemClock: Clock = { now: (): number => Date.now() };

export const SECOND: number = 1000;
export const MINUTE: number = 60 * SECOND;
export const HOUR: number = 60 * MINUTE;
export const DAY: number = 24 * HOUR;

export function toSeconds(milliseconds: number): number {
  return Math.floor(milliseconds / SECOND);
}
