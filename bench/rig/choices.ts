// What the long benchmarks can be narrowed to.

export const MANY_USERS: number = Number(process.env.BENCH_USERS ?? 1_000_000);

export function chosenOf(variable: string, all: string[]): string[] {
  const chosen = process.env[variable]?.split(/[\s,]+/) ?? all;
  if (chosen.some((name) => !all.includes(name))) throw new Error(`Give ${variable} some of: ${all.join(', ')}.`);
  return chosen;
}

export function chosenEngines(): string[] {
  return chosenOf('BENCH_DATABASES', ['sqlite', 'postgres']);
}
