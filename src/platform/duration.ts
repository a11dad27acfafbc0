// Lengths of time as people write them. They are kept in seconds.

const units: [name: string, seconds: number, spelling: RegExp][] = [
  ['d', 86_400, /^(d|days?)$/],
  ['h', 3600, /^(h|hrs?|hours?)$/],
  ['m', 60, /^(m|mins?|minutes?)$/],
  ['s', 1, /^(|s|secs?|seconds?)$/],
];

/** Takes `90`, `15m`, `12 hours` or `30d`. A bare number is seconds. */
export function parseDuration(typed: string): number | undefined {
  const [, count, unit = ''] = /^(\d{1,10})\s*([a-z]*)$/.exec(typed.normalize('NFKC').trim().toLowerCase()) ?? [];
  const seconds = units.find(([, , spelling]) => spelling.test(unit))?.[1];
  return count === undefined || seconds === undefined ? undefined : Number(count) * seconds;
}

/** In the largest unit that it fills. */
export function formatDuration(seconds: number): string {
  const [name, size] = units.find(([, each]) => seconds > 0 && seconds % each === 0) ?? ['s', 1];
  return `${seconds / size}${name}`;
}
