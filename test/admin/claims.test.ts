import { decodeJwt } from 'jose';
import { expect, test } from 'vitest';
import { runFoyer } from '../support/command.js';
import { succeed } from '../support/operator.js';
import { post, profile, refresh, shop } from '../support/people/flows.js';
import { ada, admin, handOffSettings, handOver } from '../support/people/hand-off.js';
import { userinfo } from '../support/people/openid.js';
import { seedWith, sharedProvider } from '../support/provider.js';

const forged = {
  sub: 'root',
  email: 'root@example.test',
  user_id: 'root',
  active: false,
  scope: 'all',
  aud: 'other',
  account_id: 'root',
};
const provider = sharedProvider({
  ...handOffSettings,
  seed: seedWith(({ seed, shop }) => {
    seed.scopes.push(
      { name: 'membership', description: 'See your plan', claims: ['plan', 'groups', 'absent'] },
      { name: 'forged', description: 'See nothing', claims: [...Object.keys(forged), '__proto__', 'toString'] },
    );
    shop.scopes.push('membership', 'forged');
  }),
});
const claims = { plan: 'pro', groups: ['staff', '<b>'], salary: 1 };

/** The profile, userinfo, introspection, and the ID token of a refresh. */
async function everywhere({ access_token, refresh_token }) {
  return [
    (await profile(provider, access_token)).body,
    (await userinfo(provider, access_token)).body,
    (await post(provider, '/auth/o2/introspect', { ...shop, token: access_token })).body,
    decodeJwt((await refresh(provider, refresh_token)).body.id_token),
  ];
}
const ownClaimsIn = (answers) => answers.map(({ plan, groups, salary, absent }) => ({ plan, groups, salary, absent }));

test('a scope releases just the claims that it lists, everywhere, and as they are now', async () => {
  const tokens = await handOver(provider, { ...ada, claims }, { scope: 'openid membership' });
  const released = { plan: 'pro', groups: claims.groups };
  expect(ownClaimsIn([decodeJwt(tokens.id_token), ...(await everywhere(tokens))])).toEqual(Array(5).fill(released));
  await admin(provider, 'PATCH', '/users/1001', { claims: { plan: 'free' } });
  expect(ownClaimsIn(await everywhere(tokens))).toEqual(Array(4).fill({ plan: 'free' }));
});

test('a token without the scope gets none, though another of the same app has it', async () => {
  await handOver(provider, { accountId: 'two', claims }, { scope: 'openid membership' });
  const tokens = await handOver(provider, { accountId: 'two' }, { scope: 'openid profile' });
  expect(ownClaimsIn(await everywhere(tokens))).toEqual(Array(4).fill({}));
});

test('none replaces or stands in for a standard claim, and the seed says so', async () => {
  const tokens = await handOver(provider, { accountId: 'forger' }, { scope: 'openid forged' });
  const before = await everywhere(tokens);
  const body = JSON.stringify({ claims: forged }).replace('"sub"', '"__proto__":{"polluted":1},"sub"');
  expect((await admin(provider, 'PATCH', '/users/forger', body)).status).toBe(200);
  const after = await everywhere(tokens);
  for (const name of [...Object.keys(forged), 'polluted'])
    expect(after.map((answer) => answer[name])).toEqual(before.map((answer) => answer[name]));
  expect(provider.logs.join('')).toContain('This is a standard claim');
});

test('claims keep any JSON, up to 4096 bytes', async () => {
  await admin(provider, 'POST', '/users', { accountId: 'sized' });
  const save = (claims) => admin(provider, 'PATCH', '/users/sized', { claims });
  const odd = { nul: 'a\0b', half: '\ud800', nested: { accountId: 7, list: [null, 1.5, true] } };
  await save(odd);
  expect((await admin(provider, 'GET', '/users/sized')).body.claims).toEqual(odd);
  expect([(await save({ a: 'é'.repeat(2044) })).status, (await save({ a: 'é'.repeat(2045) })).status]).toEqual([
    200, 400,
  ]);
  expect((await save(null)).body.claims).toEqual({});
});

test('the command gives a scope its claims, and refuses a standard one', async () => {
  const add = (names) => ['scopes', 'add', 'team', '--description', 'See your team', '--claims', names];
  expect((await runFoyer([...add('team,email'), ...provider.flags])).stderr).toMatch(/email.*standard claim/s);
  await succeed(provider, ...add('team, role'));
  expect(await succeed(provider, 'scopes', 'list', '--json')).toMatch(/"claims":\s*\[\s*"team",\s*"role"\s*\]/);
});
