import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compileLanguage, messageTypes } from '../../scripts/languages.js';
import { catalogueOf, sayWait } from '../../src/text/catalogue.js';
import { builtInLanguages } from '../../src/text/tags.js';
import { ROOT } from '../support/command.js';

const english = compileLanguage('en');
const tags = Object.keys(builtInLanguages);

test('each language has its file, and each file its language', () => {
  const files = readdirSync(join(ROOT, 'languages')).filter((name) => name.endsWith('.json'));
  expect(files.sort()).toEqual(tags.map((tag) => `${tag}.json`).sort());
});

test.each(tags.filter((tag) => tag !== 'en'))('%s has every message, and no sentence that is still English', (tag) => {
  const messages = compileLanguage(tag, english);
  expect(Object.keys(english).filter((key) => !(key in messages))).toEqual([]);
  expect(Object.keys(english).filter((key) => english[key].length > 25 && messages[key] === english[key])).toEqual([]);
});

test.each(Object.entries(messageTypes()))('%s is what "npm run generate" writes', (path, text) => {
  const withoutLayout = (source) => source.replace(/[\s,;]/g, '');
  expect(withoutLayout(readFileSync(join(ROOT, path), 'utf8'))).toBe(withoutLayout(text));
});

test('counts, dates and lists follow the language', () => {
  const languages = { offered: tags, usual: 'en', own: new Map() };
  const [russian, german, usual] = ['ru', 'de', 'en'].map((tag) => catalogueOf(languages, tag));
  const waits = [1, 2, 5, 21].map(
    (minutes) => /\d+ мин\p{L}*/u.exec(sayWait(russian.common.slowed, minutes * 60_000))[0],
  );
  expect(waits).toEqual(['1 минуту', '2 минуты', '5 минут', '21 минуту']);
  const time = Date.UTC(2026, 2, 1, 21, 5);
  expect([german.format.date(time), usual.format.time(time), german.format.list(['A', 'B', 'C'])]).toEqual([
    '1. März 2026',
    '1 Mar 2026, 21:05 UTC',
    'A, B und C',
  ]);
});

test('a name from the right does not turn an English sentence around', () => {
  const { consent } = catalogueOf({ offered: ['en'], usual: 'en', own: new Map() });
  expect(consent.title({ app: 'متجر 24' })).toBe('\u2068متجر 24\u2069 would like access');
});

test('an Arabic sentence that begins with a Latin name still reads from the right', () => {
  const { account } = catalogueOf({ offered: ['ar'], usual: 'ar', own: new Map() });
  expect(account.browserName({ browser: 'Chrome', system: 'Linux' })).toMatch(/^\u200F\u2068Chrome/);
});
