import fc from 'fast-check';
import { expect, test } from 'vitest';

// Good inputs, spoilt in a few places: they reach deeper into a parser than noise does.

const scale = Number(process.env.FUZZ_TIMES ?? 1);
const seed = Number(process.env.FUZZ_SEED ?? 23);

/** FUZZ_TIMES multiplies the runs, and FUZZ_SEED picks others. */
export function fuzz(name, runs, arbitraryOf, check) {
  test(name, { timeout: 60_000 * scale }, async () => {
    const property = fc.asyncProperty(await arbitraryOf(), async (input) => {
      await check(input);
    });
    await fc.assert(property, { seed, numRuns: runs * scale });
  });
}

const marks = fc.constantFrom(
  ...'"\'{}[],:;=&%\\/<>*!#|$-. \t\r\n\0\uFEFF\u202E',
  ...[
    '%zz',
    '\\u0000',
    '\\ud800',
    '__proto__',
    'constructor',
    '1e999',
    '-1',
    'null',
    '&a [*a]',
    '!!binary',
    `$${'{A}'}`,
    '<<: *a',
  ],
);

/** A long run of one thing finds what takes more than linear time, or recurses. */
const piece = fc.oneof(
  { weight: 6, arbitrary: marks },
  { weight: 2, arbitrary: fc.string({ unit: 'binary', maxLength: 6 }) },
  { weight: 1, arbitrary: marks.map((mark) => mark.repeat(Math.floor(30_000 / mark.length))) },
);

export function spoiltBytes(original) {
  const bytes = Buffer.from(original);
  const edit = fc.tuple(
    fc.noBias(fc.nat(bytes.length)),
    fc.constantFrom(0, 0, 1, 1, 3, 40, 1e6),
    fc.oneof(piece, fc.uint8Array({ maxLength: 3 })),
  );
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (all, [at, cut, added]) => Buffer.concat([all.subarray(0, at), Buffer.from(added), all.subarray(at + cut)]),
        bytes,
      ),
    );
}

export const spoiltText = (original) => spoiltBytes(original).map(String);

const pathsIn = (value) =>
  typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, inner]) => [[key], ...pathsIn(inner).map((path) => [key, ...path])])
    : [];

/** The same JSON, with a few of its values of another type, or gone. */
export function spoiltJson(original) {
  const value = fc.oneof(
    piece,
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(undefined, null, [], {}, [null], [[]], true, 0, 1e300, { toString: 1 }),
  );
  return fc
    .array(fc.tuple(fc.constantFrom(...pathsIn(original)), value), { minLength: 1, maxLength: 3 })
    .map((edits) => {
      const copy = structuredClone(original);
      for (const [path, replacement] of edits) {
        const parent = path.slice(0, -1).reduce((inner, key) => inner?.[key], copy);
        if (typeof parent === 'object' && parent !== null) parent[path.at(-1)] = structuredClone(replacement);
      }
      return JSON.stringify(copy);
    });
}

/** `work` gives a value, or a refusal of this class that is short enough to read. */
export async function expectValueOr(Refusal, work) {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    expect(error.message.length).toBeGreaterThan(10);
    expect(error.message.length).toBeLessThan(5000);
  }
}
