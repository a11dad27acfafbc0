import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeJwt } from 'jose';
import { describe, expect, test } from 'vitest';
import { runFoyer } from '../support/command.js';
import { succeed } from '../support/operator.js';
import {
  authorizePath,
  logIn,
  news,
  openAs,
  pat,
  profile,
  refusal,
  robin,
  signUp,
  zoe,
} from '../support/people/flows.js';
import { ADMIN_KEY, admin, begin, handOffSettings, handOver } from '../support/people/hand-off.js';
import { userinfo } from '../support/people/openid.js';
import { seedWith, sharedProvider, startProvider, temporaryFolder } from '../support/provider.js';

const scope = 'openid profile';
const supplied = {
  username: 'P.Example',
  givenName: 'Pat',
  familyName: 'Example',
  picture: 'https://example.test/pat.png',
};
const asClaims = {
  preferred_username: 'P.Example',
  nickname: 'P.Example',
  given_name: 'Pat',
  family_name: 'Example',
  picture: supplied.picture,
};
const seedOf = (extras) => seedWith(({ seed }) => Object.assign(seed.users[0], extras));
const claimsOf = async (provider, options) => decodeJwt((await logIn(provider, { scope }, options)).id_token);
const handedOver = sharedProvider(handOffSettings);

test('what the operator supplies is in the ID token and userinfo, with profile, and never in the LWA profile', async () => {
  const provider = await startProvider({ seed: seedOf(supplied) });
  expect((await openAs(provider, pat, authorizePath({ scope }))).text).toContain('With your username and your picture');
  const { id_token, access_token } = await logIn(provider, { scope });
  for (const claims of [decodeJwt(id_token), (await userinfo(provider, access_token)).body])
    expect(claims).toMatchObject(asClaims);
  expect(Object.keys((await profile(provider, access_token)).body)).toEqual(['user_id', 'name', 'email']);
  const narrow = decodeJwt((await logIn(provider, { scope: 'openid email' })).id_token);
  for (const name of Object.keys(asClaims)) expect(narrow).not.toHaveProperty(name);
});

describe('an account without a username', () => {
  test('gets a readable one, which no change of name or restart moves, until the operator gives one', async () => {
    const provider = await startProvider();
    const first = await claimsOf(provider);
    expect(first).toMatchObject({
      preferred_username: expect.stringMatching(/^pat-[0-9a-f]{6}$/),
      nickname: first.preferred_username,
    });
    for (const name of ['given_name', 'family_name', 'picture']) expect(first).not.toHaveProperty(name);
    await (await openAs(provider, pat, '/account')).submit({ name: 'Someone Else', username: 'admin' });
    await provider.restart({ seed: seedOf({ givenName: 'Pat' }) });
    expect((await claimsOf(provider, { client: news })).preferred_username).toBe(first.preferred_username);
    await provider.restart({ seed: seedOf({ username: 'pat' }) });
    expect((await claimsOf(provider)).preferred_username).toBe('pat');

    const user = { ...robin, name: first.preferred_username };
    await signUp(provider, user);
    expect((await claimsOf(provider, { user })).preferred_username).not.toBe(first.preferred_username);
  });

  test.each([
    ['Zoë Ñandú', 'zoe'],
    ['山田 太郎', 'user'],
    ['Иван Petrov', 'petrov'],
    ["'; drop table", 'drop'],
    [null, 'user'],
  ])('whose name is %j gets one that starts with %s', async (name, stem) => {
    const { id_token } = await handOver(handedOver, { accountId: `named ${name}`, name }, { scope });
    expect(decodeJwt(id_token).preferred_username).toMatch(new RegExp(`^${stem}-[0-9a-f]{6}$`));
  });

  test('gets just one from requests at the same moment, and keeps it when the site sends none', async () => {
    const { access_token } = await handOver(handedOver, { accountId: 'racer', name: 'Racer' }, { scope });
    await handedOver.sql("update users set username = null, username_key = null where external_id = 'racer'");
    const answers = await Promise.all([1, 2, 3, 4].map(() => userinfo(handedOver, access_token)));
    const later = decodeJwt((await handOver(handedOver, { accountId: 'racer', username: null }, { scope })).id_token);
    expect(answers.map(({ body }) => body.preferred_username)).toEqual(Array(4).fill(later.preferred_username));
  });
});

describe('no two accounts share one', () => {
  const taken = refusal(409, 'conflict', /username/);

  test('through the hand-off and the admin API, in any spelling', async () => {
    expect(
      decodeJwt((await handOver(handedOver, { accountId: 'holder', ...supplied }, { scope })).id_token),
    ).toMatchObject(asClaims);
    await admin(handedOver, 'POST', '/users', { accountId: 'second' });
    for (const username of ['p.example', ' P.EXAMPLE ', 'Ｐ.example', 'p.ex\u00ADample']) {
      expect(await (await begin(handedOver)).send('accept', { accountId: 'newcomer', username })).toMatchObject(taken);
      expect(await admin(handedOver, 'POST', '/users', { username })).toMatchObject(taken);
      expect(await admin(handedOver, 'PATCH', '/users/second', { username })).toMatchObject(taken);
    }
    expect(
      (await admin(handedOver, 'PATCH', '/users/holder', { username: 'p.example', picture: null })).body,
    ).toMatchObject({ ...supplied, username: 'p.example', picture: null });
  });

  test('at the same moment, though two tabs may bring the same account', async () => {
    const accept = async (accountIds, username) => {
      const requests = await Promise.all(accountIds.map(() => begin(handedOver)));
      const answers = await Promise.all(
        requests.map(({ send }, index) => send('accept', { accountId: accountIds[index], username })),
      );
      return answers.map(({ status }) => status).sort();
    };
    expect(await accept(['a', 'b', 'c'], 'wanted')).toEqual([200, 409, 409]);
    expect(await accept(['same', 'same', 'same'], 'twin')).toEqual([200, 200, 200]);
  });

  test('through the seed, a command or an import', async () => {
    await expect(
      startProvider({
        seed: seedWith(({ seed }) =>
          seed.users.map((user, index) => Object.assign(user, { username: index ? 'SAM' : 'sam' })),
        ),
      }),
    ).rejects.toThrow(/users\[1\].username: This repeats/);
    const provider = await startProvider({ seed: seedOf(supplied), adminKey: ADMIN_KEY });
    expect(
      (await runFoyer(['users', 'update', zoe.email, '--username', 'p.example', ...provider.flags])).stderr,
    ).toContain(`${pat.email} has this username`);

    const file = join(temporaryFolder(), 'users.csv');
    const rows = [
      'a,P.EXAMPLE,,,',
      'b,sam,Sam,Smith,https://example.test/s.png',
      'c,SAM,,,',
      'd,dee,,,javascript:alert(1)',
    ];
    writeFileSync(
      file,
      `password,email,Username,First name,Last name,Picture\n${rows.map((row) => `long enough,${row.replace(',', '@example.test,')}`).join('\n')}`,
    );
    const { stderr } = await runFoyer(['users', 'import', file, ...provider.flags]);
    expect(stderr.match(/line \d.*/g).sort()).toEqual([
      'line 2: Another account already has this username.',
      'line 4: It repeats the username of line 3.',
      expect.stringContaining('line 5: The picture'),
    ]);
    expect(await claimsOf(provider, { user: { email: 'b@example.test', password: 'long enough' } })).toMatchObject({
      preferred_username: 'sam',
      given_name: 'Sam',
      family_name: 'Smith',
      name: 'Sam Smith',
    });
    expect(await succeed(provider, 'users', 'export')).toMatch(
      /username,given_name,family_name,picture\r\n.*,sam,Sam,Smith,https:/s,
    );
  });
});
