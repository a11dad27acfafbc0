import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeJwt } from 'jose';
import { describe, expect, test } from 'vitest';
import { readSeedFile } from '../../src/operator/seed/read.js';
import { runFoyer } from '../support/command.js';
import { startKit } from '../support/kit.js';
import { succeed } from '../support/operator.js';
import {
  authorize,
  authorizePath,
  blog,
  codeFor,
  codePair,
  enterCode,
  exchange,
  logIn,
  openAs,
  pat,
  poll,
  post,
  profile,
  refresh,
  shop,
  zoe,
} from '../support/people/flows.js';
import { ADMIN_KEY, admin, begin, handOffSettings } from '../support/people/hand-off.js';
import { userinfo } from '../support/people/openid.js';
import { seedWith, startProvider, temporaryFolder } from '../support/provider.js';

const seedOf = ({ groups = ['staff', 'Ops Team'], allowedGroups } = {}) =>
  seedWith(({ seed, shop }) => {
    Object.assign(seed.users[0], { accountId: 'pat', claims: { groups, plan: 'pro' } });
    seed.scopes.push({ name: 'groups', description: 'See your groups' });
    shop.scopes.push('groups');
    shop.allowedGroups = allowedGroups;
  });
const limited = { allowedGroups: ['admins', 'staff'] };
const start = (options, settings) => startProvider({ seed: seedOf(options), adminKey: ADMIN_KEY, ...settings });

test('the scope groups releases them as a list, also an empty one, and follows the command', async () => {
  const provider = await start();
  const groupsFor = async (options) =>
    decodeJwt((await logIn(provider, { scope: 'openid groups' }, options)).id_token).groups;
  expect([await groupsFor(), await groupsFor({ user: zoe }), await groupsFor({ client: blog })]).toEqual([
    ['staff', 'Ops Team'],
    [],
    undefined,
  ]);

  const { access_token } = await logIn(provider, { scope: 'openid groups' });
  await succeed(provider, 'users', 'update', pat.email, '--groups', ' admins, Ops Team ,admins');
  await provider.restartInPlace({ seed: seedOf(), adminKey: ADMIN_KEY });
  expect((await userinfo(provider, access_token)).body).toEqual({
    sub: expect.any(String),
    groups: ['admins', 'Ops Team'],
  });
  expect((await admin(provider, 'GET', '/users/pat')).body.claims.plan).toBe('pro');
  await succeed(provider, 'users', 'update', 'pat', '--claims', '{"groups": "solo"}');
  expect(await groupsFor()).toEqual(['solo']);
  expect((await runFoyer(['users', 'update', 'pat', '--claims', '[1]', ...provider.flags])).stderr).toContain(
    'JSON object',
  );
});

test("a seed's claims keep their types, and its other values stay text", () => {
  const file = join(temporaryFolder(), 'seed.yaml');
  writeFileSync(
    file,
    'users:\n- {email: a@b.test, password: 1234, name: A, claims: {level: 3, beta: true, zip: 02134, id: "7", big: 12345678901234567890, deep: {list: [1.5, no]}}}',
  );
  expect(readSeedFile(file).content.users[0]).toMatchObject({
    password: '1234',
    claims: { level: 3, beta: true, zip: '02134', id: '7', big: '12345678901234567890', deep: { list: [1.5, 'no'] } },
  });
});

describe('an application that is limited to some groups', () => {
  test('shows others a page that says so, and leads to another account or back to the app', async () => {
    const provider = await start(limited);
    const page = await openAs(provider, zoe, authorizePath({ scope: 'profile:user_id', state: 'kept' }));
    expect([page.status, page.title]).toEqual([403, 'Acme Shop is not open to this account']);
    expect((await page.press('Back to Acme Shop')).answer).toMatchObject({ error: 'access_denied', state: 'kept' });
    expect((await page.visitor.open(authorizePath({ scope: 'openid', prompt: 'none' }))).answer.error).toBe(
      'access_denied',
    );
    page.dom.querySelector('[value=deny]').setAttribute('value', 'allow');
    expect((await page.press('Back to Acme Shop')).status).toBe(403);
    expect(await provider.count('authorizations')).toBe(0);
    expect((await (await page.press('Use another account')).submit(pat)).answer).toMatchObject({
      code: expect.any(String),
      state: 'kept',
    });
  });

  test('lets no other approve a device', async () => {
    const provider = await start(limited);
    const pair = (await codePair(provider)).body;
    const page = await enterCode(provider, pair.user_code, { user: zoe });
    expect(page.title).toBe('Acme Shop is not open to this account');
    page.dom.querySelector('[value=deny]').setAttribute('value', 'allow');
    await page.press('Back to Acme Shop');
    expect((await poll(provider, pair)).body.error).toBe('authorization_pending');
  });

  /** Names those of Pat's tokens, codes and approvals for the shop that still work, and whether the blog's token does. */
  async function issueEverything(provider) {
    const [tokens, code, other] = [
      await logIn(provider),
      await codeFor(provider),
      await logIn(provider, {}, { client: blog }),
    ];
    const pair = (await codePair(provider)).body;
    await (await enterCode(provider, pair.user_code)).press('Allow');
    return async () => {
      const works = {
        token: (await profile(provider, tokens.access_token)).status === 200,
        introspection: (await post(provider, '/auth/o2/introspect', { ...shop, token: tokens.access_token })).body
          .active,
        refresh: (await refresh(provider, tokens.refresh_token)).status === 200,
        code: (await exchange(provider, code)).status === 200,
        device: (await poll(provider, pair)).status === 200,
        blog: (await profile(provider, other.access_token)).status === 200,
      };
      return Object.keys(works).filter((name) => works[name]);
    };
  }

  test.each([
    ['the admin API', (provider, groups) => admin(provider, 'PATCH', '/users/pat', { claims: { groups } })],
    ['a command', (provider, groups) => succeed(provider, 'users', 'update', 'pat', '--groups', groups.join())],
    ['the seed', (provider, groups) => provider.restartInPlace({ seed: seedOf({ ...limited, groups }) })],
    [
      'a hand-off',
      async (provider, groups) => {
        await provider.restartInPlace({ ...handOffSettings, seed: null });
        await (await begin(provider)).wayBack('accept', { accountId: 'pat', claims: { groups } });
      },
    ],
  ])('takes everything from whoever leaves them by %s, and joining again revives nothing', async (_name, setGroups) => {
    const provider = await start(limited);
    const stillWorking = await issueEverything(provider);
    for (const groups of [['Staff'], ['staff']]) {
      await setGroups(provider, groups);
      expect(await stillWorking()).toEqual(['blog']);
    }
  });

  test('takes nothing from whoever moves between them', async () => {
    const provider = await start(limited);
    const stillWorking = await issueEverything(provider);
    await admin(provider, 'PATCH', '/users/pat', { claims: { groups: ['admins'] } });
    expect(await stillWorking()).toHaveLength(6);
  });

  test('refuses the tokens that were out before the limit, and a consent page that was open', async () => {
    const provider = await start();
    const stillWorking = await issueEverything(provider);
    const consent = await openAs(provider, pat, authorizePath({ scope: 'postal_code' }));
    await succeed(provider, 'apps', 'allow-groups', 'shop-web', 'admins');
    expect([await stillWorking(), (await consent.submit()).status]).toEqual([['blog'], 403]);
    await succeed(provider, 'apps', 'allow-groups', 'shop-web', '--everyone');
    expect((await authorize(provider, {}, { user: zoe })).answer).toHaveProperty('code');
  });

  test('follows the seed also after a command has changed the same lists, and never falls open', async () => {
    const provider = await start({ groups: 'staff, ops', allowedGroups: 'staff, admins' });
    const stillWorking = await issueEverything(provider);
    await succeed(provider, 'users', 'update', 'pat', '--claims', '{"groups": ["staff", "lab"], "plan": "free"}');
    await succeed(provider, 'apps', 'allow-groups', 'shop-web', 'staff');
    await provider.restartInPlace({
      seed: seedOf({ groups: ['ops'], allowedGroups: ['admins'] }),
      adminKey: ADMIN_KEY,
    });
    expect((await admin(provider, 'GET', '/users/pat')).body.claims).toEqual({ groups: ['lab'], plan: 'free' });
    expect([await stillWorking(), (await openAs(provider, zoe, authorizePath())).status]).toEqual([['blog'], 403]);
    expect(JSON.parse(await succeed(provider, 'users', 'list', '--json'))[0]).toMatchObject({
      username: null,
      groups: ['lab'],
    });
  });

  test('is limited in the test kit too', async () => {
    const kit = await startKit({ seed: seedOf(limited) });
    expect(await kit.signIn(authorizePath(), { email: zoe.email })).toContain('error=access_denied');
    await expect(kit.issueTokens({ clientId: 'shop-web', email: zoe.email })).rejects.toThrow(/allowedGroups/);
  });
});
