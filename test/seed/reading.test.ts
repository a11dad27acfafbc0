import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { readSeedFile } from '../../src/operator/seed/read.js';
import { EXAMPLE_SEED, exampleSeed, seedWith, temporaryFolder } from '../support/provider.js';

function read(content) {
  const path = join(temporaryFolder(), 'seed');
  writeFileSync(path, content);
  return readSeedFile(path).content;
}

const json = JSON.stringify(exampleSeed(), null, '\t');
const yaml = stringify(exampleSeed()).replace('"02134"', '02134');

const savedAs = {
  plain: (text) => text,
  'a BOM': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16 without a BOM': (text) => Buffer.from(text, 'utf16le'),
  'other spellings of keys and choices': (text) =>
    text
      .replace('postalCode', 'postal_code')
      .replace('privacyUrl', 'privacyURL')
      .replace(/\bios\b/, 'iOS'),
};

test.each(Object.entries(savedAs))('JSON and YAML read the same with %s', (_name, save) => {
  const expected = readSeedFile(EXAMPLE_SEED).content;
  expect(expected.users[0].postalCode).toBe('02134');
  expect(read(save(json))).toEqual(expected);
  expect(read(save(yaml))).toEqual(expected);
});

test('YAML values that look like numbers or switches stay as written', () => {
  expect(read('users:\n- {email: a@b.test, password: 1e3, name: No, postalCode: 0x10}').users).toEqual([
    { email: 'a@b.test', password: '1e3', name: 'No', postalCode: '0x10', emailVerified: true },
  ]);
});

const CLIENT = String.raw`companies\[0\]\.applications\[0\]\.clients\[0\]`;

test.each([
  [({ seed }) => Object.assign(seed.users[1], { email: 'zoe' }), /line 10, users\[1\]\.email: Enter an address like/],
  [
    ({ seed }) => Object.assign(seed.users[1], { email: 'PAT@example.test' }),
    /users\[1\]\.email: This repeats users\[0\]\.email/,
  ],
  [
    ({ seed }) => Object.assign(seed.users[0], { password: undefined }),
    /line 3, users\[0\]\.password: This is missing/,
  ],
  [
    ({ seed }) => Object.assign(seed.users[0], { zip: '1' }),
    /line 8, users\[0\]\.zip: There is no such key here\. Use: email/,
  ],
  [
    ({ seed }) => Object.assign(seed.scopes[0], { name: 'profile' }),
    /scopes\[0\]\.name: This name belongs to a built-in/,
  ],
  [({ seed }) => Object.assign(seed, { users: {} }), /users: Expected a list/],
  [
    ({ shop }) => Object.assign(shop, { privacyUrl: 'javascript://x/%0Aalert(1)' }),
    /privacyUrl: Use a URL that starts with https/,
  ],
  [({ web }) => Object.assign(web, { type: 'tv' }), `${CLIENT}\\.type: Use one of: web, device, android, ios`],
  [({ web }) => Object.assign(web, { id: 'é'.repeat(51) }), `${CLIENT}\\.id: Use 1 to 100 bytes`],
  [({ web }) => Object.assign(web, { id: 'news-web' }), `This repeats ${CLIENT}\\.id`],
  [({ web }) => Object.assign(web, { implicit: 'maybe' }), `${CLIENT}\\.implicit: Use true or false`],
  [({ web }) => web.returnUrls.push('http://shop.test/cb'), `${CLIENT}\\.returnUrls\\[2\\]: Use https`],
  [({ web }) => web.returnUrls.push('https://shop.test/#cb'), /cannot have a fragment/],
  [({ web }) => web.returnUrls.push('https://*.shop.test/'), /Wildcards/],
  [({ web }) => web.origins.push('https://shop.test/app'), /origins\[1\]: An origin is only/],
])('mistake %# is named by its place', (spoil, message) => {
  expect(() => read(JSON.stringify(seedWith(spoil), null, 2))).toThrow(new RegExp(message));
});

test.each([
  ['{\n"users": [\n{"password": "hunter2" "name": "x"}]}', /line 3, column \d+: This is not valid JSON or YAML/],
  ['users:\n- password: !hunter2\n', /line 2.*needs quotes/],
  ['users:\n- password: *hunter2\n', /line 2.*needs quotes/],
  ['users:\n- {password hunter2}\n', /line 2.*no such key/],
  ['users:\n\t- password: hunter2\n', /line 2.*spaces, not tabs/],
  ['', /is empty/],
  [Buffer.from('users:\n- name: Zoë', 'latin1'), /not valid UTF-8 at line 2\. Save it as UTF-8/],
  [' '.repeat(5 * 1024 * 1024 + 1), /over the limit/],
])('unreadable file %# is explained without quoting it', (content, message) => {
  expect(() => read(content)).toThrow(message);
  expect(() => read(content)).not.toThrow(/hunter2/);
});

const readWithPassword = (password) =>
  read(JSON.stringify(seedWith(({ seed }) => Object.assign(seed.users[0], { password }))));
const DIGEST = 'hunter2'.repeat(8).slice(0, 53);

test.each([
  '$2b$10$',
  ' $2y$12$',
  '$argon2id$v=19$m=19456,t=2,p=1$c2FsdHNhbHQ$',
  '$6$salt$',
  '$P$',
  'pbkdf2_sha256$600000$salt$',
  'scrypt:32768:8:1$salt$',
  '{SSHA}',
  '{bcrypt}$2a$10$',
])('a hash that starts with %s is no password and no secret', (start) => {
  const secret = start + DIGEST;
  expect(() => readWithPassword(secret)).toThrow(/users\[0\]\.password: This is a hash.*foyer users import/);
  expect(() => readWithPassword(secret)).not.toThrow(/hunter2/);
  expect(() => read(JSON.stringify(seedWith(({ web }) => Object.assign(web, { secret }))))).toThrow(
    /secret: This is a hash/,
  );
});

test.each(['$2 for a cup of tea', '$1$2$3', 'ab'.repeat(32)])('%s is a password', (password) => {
  expect(readWithPassword(password).users[0].password).toBe(password);
});
