import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'foyer-login';
import { afterEach, expect, test, vi } from 'vitest';
import { readSeedFile } from '../../src/operator/seed/read.js';
import { startKit } from '../support/kit.js';
import { basic, call, form, shop } from '../support/people/flows.js';
import { seedWith, startProvider, temporaryFolder } from '../support/provider.js';

afterEach(() => vi.unstubAllEnvs());

const variable = (name) => `\${${name}}`;
const SHOP_SECRET = variable('SHOP_SECRET');
const withSecret = (secret) => seedWith(({ web }) => Object.assign(web, { secret }));

function fileWith(content) {
  const path = join(temporaryFolder(), 'seed');
  writeFileSync(path, content);
  return path;
}

const passwordOf = (written) =>
  readSeedFile(fileWith(`users:\n- email: a@b.test\n  name: A\n  password: ${written}\n`)).content.users[0].password;

async function takesSecret(server, secret) {
  const { status } = await call(server, '/auth/o2/token', {
    method: 'POST',
    headers: { ...basic(`${shop.client_id}:${secret}`), 'content-type': 'application/x-www-form-urlencoded' },
    body: form({ grant_type: 'client_credentials', scope: 'messaging:push' }),
  });
  return status === 200;
}

test("a database that holds the text as its secret takes the variable's value, and follows a change of it", async () => {
  const provider = await startProvider({ seed: withSecret(`$${SHOP_SECRET}`) });
  let before = SHOP_SECRET;
  expect(await takesSecret(provider, before)).toBe(true);
  for (const secret of ['first-value', 'second-value']) {
    vi.stubEnv('SHOP_SECRET', secret);
    await provider.restart({ seed: withSecret(SHOP_SECRET) });
    expect([await takesSecret(provider, secret), await takesSecret(provider, before)]).toEqual([true, false]);
    before = secret;
  }
});

test('createServer and the test kit read a seed alike', async () => {
  const seed = fileWith(JSON.stringify(withSecret(SHOP_SECRET), null, 2));
  await expect(createServer({ port: 0, data: temporaryFolder(), seed })).rejects.toThrow(
    /seed, line \d+: The variable SHOP_SECRET is not set/,
  );
  vi.stubEnv('SHOP_SECRET', 'from-outside');
  expect(await takesSecret(await startKit({ seed }), 'from-outside')).toBe(true);
});

test('only a whole value is replaced, once, and what it brings is not read as YAML', () => {
  vi.stubEnv('WORD', `a: [b # ${SHOP_SECRET}`);
  vi.stubEnv('KEPT_FILE', fileWith('from a file\n'));
  expect(passwordOf(variable('WORD'))).toBe(`a: [b # ${SHOP_SECRET}`);
  expect(passwordOf(`"${variable('KEPT')}"`)).toBe('from a file');
  for (const text of ['$WORD', `x${variable('WORD')}`]) expect(passwordOf(text)).toBe(text);
});

test.each([
  [variable('EMPTY'), /line 4: The variable EMPTY is not set, or is empty/],
  [variable('toString'), /toString is not set/],
  [variable('QUOTED'), /QUOTED cannot be used. The quotes/],
  [variable('WORD:-hunter2'), /with no default/],
  [`[${variable('WORD')}]`, /line 4.*Within \[ \] or \{ \}/],
])('%s stops the start', (written, message) => {
  vi.stubEnv('EMPTY', '');
  vi.stubEnv('QUOTED', '"hunter2"');
  expect(() => passwordOf(written)).toThrow(message);
  expect(() => passwordOf(written)).not.toThrow(/hunter2/);
});
