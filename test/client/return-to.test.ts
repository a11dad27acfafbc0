import fc from 'fast-check';
import { safeReturnTo } from 'foyer-login/client';
import { expect, test } from 'vitest';

const SITE = 'https://shop.test';

test.each([
  '//evil.test',
  '/\\evil.test',
  '\\/evil.test',
  '/\t/evil.test',
  ' //evil.test',
  '/.//evil.test',
  '/a/..//evil.test',
  '/%2Fevil.test',
  '/%5cevil.test',
  '/%09/evil.test',
  '/%252F/evil.test',
  '/a\r\nSet-Cookie: x=1',
  'javascript:alert(1)',
  'java\nscript:alert(1)',
  'https://evil.test',
  'https://shop.test.evil.test/',
  'https://shop.test@evil.test/',
  'https://shop.test//evil.test',
  `/${'a'.repeat(2000)}`,
  undefined,
  { startsWith: () => true },
])('%j becomes /', (target) => {
  expect(safeReturnTo(target, SITE)).toBe('/');
});

test.each([
  ['/orders/7?next=//x&q=a%20b#top', '/orders/7?next=//x&q=a%20b#top'],
  ['/100%/山 田', '/100%/%E5%B1%B1%20%E7%94%B0'],
  [`${SITE}/cart`, '/cart'],
])('%s is kept', (target, expected) => {
  expect(safeReturnTo(target, SITE)).toBe(expected);
});

test('no input leads off the site, decoded or not', () => {
  const pieces = [
    '/',
    '/',
    '\\',
    '.',
    '..',
    '\t',
    '\n',
    ' ',
    '%2f',
    '%5C',
    '%2e',
    '%25',
    '%09',
    '%20',
    '%3f',
    '?',
    '#',
    '@',
    ':',
    '[',
    'evil.test',
    'https:',
    '／',
  ];
  const targets = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 8 }).map((text) => `/${text}`);
  fc.assert(
    fc.property(targets, (target) => {
      const safe = safeReturnTo(target);
      expect(safe).toMatch(/^\/[!-~]*$/);
      for (const spelling of [safe, unescape(safe)]) expect(new URL(spelling, SITE).origin).toBe(SITE);
    }),
    { seed: 601, numRuns: 5000 },
  );
});
