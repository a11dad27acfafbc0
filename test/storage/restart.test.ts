import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createServer } from '../../src/index.js';
import {
  authorizePath,
  codeFor,
  DAY,
  exchange,
  logIn,
  pat,
  profile,
  refresh,
  rememberedVisitor,
} from '../support/people/flows.js';
import { startProvider, temporaryFolder } from '../support/provider.js';

const KEY = 'a master key of thirty-two or more characters';
const filesIn = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'hex')]));

test('users, sessions, consents, user ids, codes and tokens survive a restart', async () => {
  const provider = await startProvider();
  const visitor = await rememberedVisitor(provider);
  const tokens = await logIn(provider, {}, { visitor });
  const code = await codeFor(provider);
  const before = (await profile(provider, tokens.access_token)).body;

  await provider.restart({ seed: null });
  expect((await profile(provider, tokens.access_token)).body).toEqual(before);
  expect((await refresh(provider, tokens.refresh_token)).status).toBe(200);
  expect((await exchange(provider, code)).status).toBe(200);
  expect((await visitor.open(authorizePath())).title).toBe('Continue to Acme Shop');
  expect((await profile(provider, (await logIn(provider)).access_token)).body).toEqual(before);
});

test('the first start makes a folder and files that only their owner can read', async () => {
  const data = join(temporaryFolder(), 'deep', 'data');
  await (await createServer({ port: 0, data, logLevel: 'silent' })).close();
  const modeOf = (name) => (statSync(join(data, name)).mode & 0o777).toString(8);
  expect(['.', 'foyer.db', 'master.key'].map(modeOf)).toEqual(['700', '600', '600']);
});

describe('the master key', () => {
  test('when missing, is refused and not replaced', async () => {
    const provider = await startProvider();
    const { access_token } = await logIn(provider);
    const path = join(provider.data, 'master.key');
    const key = readFileSync(path, 'utf8').trim();
    rmSync(path);
    await expect(provider.restart()).rejects.toThrow(/master key is missing.*FOYER_MASTER_KEY/);
    expect(existsSync(path)).toBe(false);

    await provider.restart({ masterKey: key });
    expect((await profile(provider, access_token)).status).toBe(200);
    writeFileSync(path, `\uFEFF${key}\r\n`, 'utf16le');
    await provider.restart();
    expect((await profile(provider, access_token)).status).toBe(200);
  });

  test('when wrong, is refused and changes nothing', async () => {
    const provider = await startProvider({ masterKey: KEY });
    await provider.server.close();
    const before = filesIn(provider.data);
    expect(Object.keys(before)).toEqual(['foyer.db']);
    await expect(provider.restart({ masterKey: `${KEY}!` })).rejects.toThrow(/is wrong for this database/);
    expect(filesIn(provider.data)).toEqual(before);
  });
});

test.each([
  [
    'from a newer release',
    (provider) => provider.sql('update installation set format = 99'),
    /newer release.*format 99/,
  ],
  ['of another program', (provider) => provider.sql('drop table installation'), /belongs to another program/],
  [
    'that is not one',
    (provider) => writeFileSync(join(provider.data, 'foyer.db'), 'x'.repeat(999)),
    /Cannot open the database/,
  ],
])('a database %s is refused, untouched', async (_name, spoil, message) => {
  const provider = await startProvider();
  await provider.server.close();
  await spoil(provider);
  const before = filesIn(provider.data);
  await expect(provider.restart()).rejects.toThrow(message);
  expect(filesIn(provider.data)).toEqual(before);
});

test('the id prefix is fixed at the first start', async () => {
  const provider = await startProvider({ idPrefix: 'acme1' });
  await provider.restart();
  expect((await profile(provider, (await logIn(provider)).access_token)).body.user_id).toMatch(/^acme1\.account\./);
  await expect(provider.restart({ idPrefix: 'other' })).rejects.toThrow(/ids start with "acme1"/);
});

test('a sweep removes what has expired, and only that', async () => {
  const provider = await startProvider();
  const visitor = await rememberedVisitor(provider);
  await logIn(provider);
  await (await visitor.open(authorizePath({ prompt: 'login' }))).submit({ ...pat, password: 'wrong' });
  const counts = () =>
    Promise.all(['codes', 'sessions', 'throttles', 'authorizations'].map((table) => provider.count(table)));
  await provider.server.background.sweep.run();
  expect(await counts()).toEqual([2, 2, 2, 1]);
  provider.advance(DAY);
  await provider.server.background.sweep.run();
  expect(await counts()).toEqual([0, 1, 0, 1]);
});
