import { expect, test } from 'vitest';
import { hashPassword } from '../../src/accounts/passwords/hash.js';
import { sealClientSecret } from '../../src/apps/clients.js';
import { authorize, authorizePath, logIn, pat, profile, refresh, rememberedVisitor } from '../support/people/flows.js';
import { seedWith, startProvider } from '../support/provider.js';

const signsIn = async (provider, user) => (await authorize(provider, {}, { user })).location !== undefined;

test('loading it again duplicates nothing', async () => {
  const provider = await startProvider();
  const withoutSealedSecrets = async () =>
    JSON.stringify(await provider.dump(), (key, value) => (key === 'sealed_secret' ? '' : value));
  const before = await withoutSealedSecrets();
  await provider.restart();
  expect(await withoutSealedSecrets()).toBe(before);
  expect(
    await Promise.all(['users', 'companies', 'applications', 'clients'].map((table) => provider.count(table))),
  ).toEqual([2, 2, 3, 6]);
});

test('what changed in the file is applied', async () => {
  const provider = await startProvider();
  const tokens = await logIn(provider);
  const visitor = await rememberedVisitor(provider);
  const password = 'a changed password in the file';
  const seed = seedWith(({ seed, web }) => {
    Object.assign(seed.users[0], { name: 'Patricia', password });
    Object.assign(web, { secret: 'new secret', returnUrls: ['https://shop.example.test/cb', 'https://new.test/cb'] });
    seed.companies[0].members = ['zoe@example.test'];
  });
  await provider.restart({ seed });

  expect((await profile(provider, tokens.access_token)).body.name).toBe('Patricia');
  expect([await signsIn(provider, pat), await signsIn(provider, { ...pat, password })]).toEqual([false, true]);
  expect((await refresh(provider, tokens.refresh_token)).status).toBe(401);
  expect((await refresh(provider, tokens.refresh_token, { client_secret: 'new secret' })).status).toBe(200);
  expect((await visitor.open(authorizePath({ redirect_uri: 'https://new.test/cb' }))).title).toBe('Sign in');
  expect((await visitor.open(authorizePath({ redirect_uri: 'http://127.0.0.1/cb' }))).status).toBe(400);
  expect(await provider.sql('select email from company_members join users on users.id = user_id')).toEqual([
    { email: 'zoe@example.test' },
  ]);
});

test('renaming a company and its application keeps user ids and tokens', async () => {
  const provider = await startProvider();
  const tokens = await logIn(provider);
  const before = (await profile(provider, tokens.access_token)).body;
  const seed = seedWith(({ seed, shop }) => {
    seed.companies[0].name = 'Acme Holdings';
    shop.name = 'Acme Store';
  });
  await provider.restart({ seed });
  expect((await profile(provider, tokens.access_token)).body).toEqual(before);
  expect((await (await rememberedVisitor(provider)).open(authorizePath({ prompt: 'consent' }))).text).toMatch(
    /Acme Store.*Acme Holdings/s,
  );
  expect([await provider.count('companies'), await provider.count('applications')]).toEqual([2, 3]);
});

test.each([
  ['unchanged', () => {}],
  [
    'changed in the same places',
    ({ seed, web }) => {
      seed.users[0].password = 'another password from the file';
      seed.users[1].name = 'Zoe again';
      web.secret = 'another secret from the file';
    },
  ],
])('nothing done since is undone by a file that is %s', async (_name, change) => {
  const provider = await startProvider();
  const tokens = await logIn(provider);
  const moved = { email: 'moved@example.test', password: 'chosen by the user later' };
  const [{ ref }] = await provider.sql("select ref from clients where id = 'shop-web'");
  const hash = await hashPassword(moved.password);
  await provider.sql(
    'update users set email = ?, email_key = ?, password_hash = ? where email = ?',
    moved.email,
    moved.email,
    hash,
    pat.email,
  );
  await provider.sql("delete from users where email = 'zoe@example.test'");
  await provider.sql("delete from clients where id = 'blog-web'");
  await provider.sql(
    'update clients set sealed_secret = ? where ref = ?',
    sealClientSecret(provider.server.deps.keys, ref, 'rotated'),
    ref,
  );

  for (let load = 0; load < 2; load++) await provider.restart({ seed: seedWith(change) });
  expect(await provider.sql('select email from users')).toEqual([{ email: moved.email }]);
  expect(await signsIn(provider, moved)).toBe(true);
  expect(await provider.count('clients')).toBe(5);
  expect((await refresh(provider, tokens.refresh_token, { client_secret: 'rotated' })).status).toBe(200);
  expect(provider.logs.join('').includes('clients[0].secret: Not applied')).toBe(_name !== 'unchanged');
});

test.each([
  [
    ({ seed }) => Object.assign(seed.companies[1], { members: ['who@example.test'] }),
    /line \d+, companies\[1\]\.members\[0\]: No user has/,
  ],
  [({ shop }) => shop.scopes.push('orders:write'), /applications\[0\]\.scopes\[2\]: No scope has this name/],
  [
    ({ seed, shop }) => seed.companies[1].applications[0].clients.push(shop.clients.pop()),
    /clients\[1\]\.id: Another application/,
  ],
])('late mistake %# leaves nothing half applied', async (spoil, message) => {
  const provider = await startProvider();
  const before = await provider.dump();
  const seed = seedWith((parts) => {
    parts.seed.users.push({ email: 'new@example.test', password: 'a password for a new user', name: 'New' });
    parts.shop.description = 'Changed';
    spoil(parts);
  });
  await expect(provider.restart({ seed })).rejects.toThrow(message);
  expect(await provider.dump()).toEqual(before);
});

test('what is no longer in the file stays, with a warning', async () => {
  const provider = await startProvider();
  expect(provider.logs).toEqual([]);
  await provider.restart({ seed: seedWith(({ seed }) => [seed.users.pop(), seed.companies.pop()]) });
  const warned = provider.logs.map((line) => /The (.*) came from an earlier seed/.exec(line)[1]);
  expect(warned.sort()).toEqual(['client news-web', 'company Globex', 'user zoe@example.test']);
  expect(await provider.count('users')).toBe(2);
});
