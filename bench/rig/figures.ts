export const ROUNDS: number = Number(process.env.BENCH_ROUNDS ?? 7);
export const ROUND_SECONDS: number = Number(process.env.BENCH_SECONDS ?? 2);

export interface Speed {
  perSecond: number;
  p99: number;
  /** The share of a core that the server used. Well under 1, something else set the pace. */
  busy: number;
}

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * share)] ?? Number.NaN;
}

/** Has the contenders take turns, and gives the median of each figure. A first round only warms them up. */
export async function inTurns<Name extends string, Figures extends object>(
  contenders: Record<Name, () => Promise<Figures>>,
): Promise<Record<Name, Figures>> {
  const names = Object.keys(contenders) as Name[];
  const rounds = names.map((): Figures[] => []);
  for (let round = 0; round <= ROUNDS; round++)
    for (const [index, name] of names.entries()) rounds[index]?.push(await contenders[name]());
  return Object.fromEntries(names.map((name, index) => [name, mediansOf(rounds[index]?.slice(1) ?? [])])) as Record<
    Name,
    Figures
  >;
}

function mediansOf(rounds: object[]): object {
  const median = (figure: string): number =>
    percentile(
      rounds.map((round) => Reflect.get(round, figure)),
      0.5,
    );
  return Object.fromEntries(Object.keys(rounds[0] ?? {}).map((figure) => [figure, median(figure)]));
}

export function rounded(value: number): string {
  return value.toLocaleString('en', { maximumSignificantDigits: 3 });
}

export function describeSpeed({ perSecond, p99, busy }: Speed): string {
  return `${rounded(perSecond)}/s, p99 ${rounded(p99)} ms, ${Math.round(busy * 100)}% busy`;
}

export function atLeast(value: number, target: number): string {
  return `${value.toFixed(2)} (at least ${target}: ${value >= target ? 'met' : 'MISSED'})`;
}

export function atMost(value: number, target: number): string {
  return `${rounded(value)} (at most ${target}: ${value <= target ? 'met' : 'MISSED'})`;
}

export function report(title: string, lines: Record<string, string>): void {
  console.log(`\n${title}`);
  for (const [name, text] of Object.entries(lines)) console.log(`  ${name.padEnd(26)}${text}`);
}
