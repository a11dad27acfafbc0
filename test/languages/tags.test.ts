import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withAsciiDigits } from '../../src/platform/typed-text.js';
import { builtInLanguages, nearestOf, tagsIn } from '../../src/text/tags.js';

const offered = Object.keys(builtInLanguages);

test.each([
  ['de-AT', 'de'],
  ['DE', 'de'],
  ['pt', 'pt-BR'],
  ['pt-PT', 'pt-BR'],
  ['zh', 'zh-Hans'],
  ['zh-CN', 'zh-Hans'],
  ['zh-TW', 'zh-Hant'],
  ['zh_hk', 'zh-Hant'],
  ['zh-Hans-HK', 'zh-Hans'],
  ['en_US', 'en'],
  ['de_DE.UTF-8', 'de'],
  ['es-419', 'es'],
  ['iw', 'he'],
  ['in-ID', 'id'],
  ['ja-JP-u-ca-japanese', 'ja'],
  ['fi sv en', 'sv'],
  ['de-- <script> x fr', 'fr'],
  ['fr;q=0.5, ja;q=0.9, *', 'ja'],
  ['fr ; q = 0.5,ja;Q=0.4', 'fr'],
  ['de;q=0, fr;q=0.001', 'fr'],
  ['de;q=high, fr;q=.2', 'fr'],
  ['constructor,__proto__,und', undefined],
  ['fi', undefined],
  ['', undefined],
])('%j is met with %s', (wish, expected) => {
  expect(nearestOf(tagsIn(wish), offered)).toBe(expected);
});

test('a region that is on offer wins over its neighbour', () => {
  expect(['pt', 'pt-PT', 'pt-BR'].map((wish) => nearestOf([wish], ['pt-PT', 'pt-BR']))).toEqual([
    'pt-BR',
    'pt-PT',
    'pt-BR',
  ]);
});

test('a shorter tag in another script is the last resort', () => {
  expect(['zh-TW', 'zh-CN'].map((wish) => nearestOf([wish], [...offered, 'zh']))).toEqual(['zh-Hant', 'zh']);
  expect(nearestOf(['zh-Hant'], ['en', 'zh'])).toBe('zh');
});

test('any text gives a few well-formed tags, and a language on offer or none', () => {
  const piece = fc.oneof(
    fc.constantFrom('de', 'zh', 'Hant', 'TW', 'u', 'x', '-', '_', ',', ';q=', '0.5', ' ', '*'),
    fc.string({ unit: 'binary' }),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 60 }), (pieces) => {
      const tags = tagsIn(pieces.join(''));
      expect(tags.length).toBeLessThanOrEqual(12);
      expect(tags.join('')).toMatch(/^[\w-]*$/);
      expect([...offered, undefined]).toContain(nearestOf(tags, offered));
    }),
    { seed: 22, numRuns: 500 },
  );
});

test.each(['１２３ ４５６', '١٢٣ ٤٥٦', '۱۲۳ ۴۵۶', '१२३ ४५६', '๑๒๓ ๔๕๖', '𝟙𝟚𝟛 456'])('%s is 123 456', (typed) => {
  expect(withAsciiDigits(typed)).toBe('123 456');
});
