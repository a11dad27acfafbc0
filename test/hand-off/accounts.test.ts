import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runFoyer } from '../support/command.js';
import { succeed } from '../support/operator.js';
import { enrol } from '../support/people/authenticator.js';
import { logIn, openAs, pat, post, profile, refresh, refusal, shop } from '../support/people/flows.js';
import { ADMIN_KEY, ada, admin, begin, handOffSettings, handOver } from '../support/people/hand-off.js';
import { seedWith, sharedProvider, startProvider, temporaryFolder } from '../support/provider.js';

const provider = sharedProvider(handOffSettings);
const profileOf = async (on, account, params) =>
  (await profile(on, (await handOver(on, account, params)).access_token)).body;
const withPatsId = () => seedWith(({ seed }) => Object.assign(seed.users[0], { accountId: 'pat-7' }));

function fileWith(text) {
  const file = join(temporaryFolder(), 'users.csv');
  writeFileSync(file, text);
  return file;
}

test('an imported user who is handed over keeps their apps and user ids', async () => {
  const own = await startProvider({ seed: seedWith(({ web }) => Object.assign(web, { operatorApi: true })) });
  const user = { email: 'old@example.test', password: 'from the old system' };
  await succeed(own, 'users', 'import', fileWith(`id,email,password\n1001,${user.email},${user.password}\n`));
  const tokens = await logIn(own, {}, { user });
  const { user_id } = (await profile(own, tokens.access_token)).body;

  await own.restart({ ...handOffSettings, seed: null });
  const page = await (await begin(own)).accept({ accountId: 1001, email: 'new@example.test' });
  expect(page.answer).toHaveProperty('code');
  const { access_token } = (await refresh(own, tokens.refresh_token)).body;
  expect((await profile(own, access_token)).body).toEqual({ user_id, name: 'old', email: 'new@example.test' });
  expect((await post(own, '/auth/o2/introspect', { ...shop, token: access_token })).body.account_id).toBe('1001');
});

test("an account's authenticator app is still asked for", async () => {
  const own = await startProvider({ seed: withPatsId() });
  const { nextCode } = await enrol(own, pat);
  await own.restart({ ...handOffSettings, seed: withPatsId() });
  const page = await (await begin(own, '/account')).accept({ accountId: 'pat-7' });
  expect((await page.visitor.open('/account')).location).toContain('login_request=');
  expect((await page.submit({ code: nextCode() })).title).toBe('Your Account');
});

describe('an address', () => {
  test('never joins two accounts, and never blocks a login', async () => {
    const ids = [];
    for (const accountId of ['one', 'two']) {
      const { user_id, email } = await profileOf(provider, { accountId, email: pat.email, emailVerified: true });
      expect(email).toBe(pat.email);
      ids.push(user_id);
    }
    expect(new Set(ids).size).toBe(2);
    expect((await admin(provider, 'GET', `/users?search=${pat.email}`)).body.items).toHaveLength(3);
  });

  test("does not block an imported account that moves to another's, nor take it from its owner", async () => {
    const own = await startProvider({ ...handOffSettings, seed: withPatsId() });
    expect((await profileOf(own, { accountId: 'pat-7', email: 'ZOE@example.test' })).email).toBe('ZOE@example.test');
    await own.restart({ seed: null });
    expect((await openAs(own, { ...pat, email: 'zoe@example.test' }, '/account')).title).toBe('Sign in');
    const zoe = await openAs(own, { email: 'zoe@example.test', password: 'ember-quilt-harbor-77' }, '/account');
    expect(zoe.field('name').getAttribute('value')).toContain('Zoë');
  });

  test('of an account without a password gets no reset, and leaves sign-up free, once passwords are back', async () => {
    const own = await startProvider(handOffSettings);
    const before = await profileOf(own, ada);
    await own.restart();
    const { visitor } = await openAs(own, { email: ada.email, password: 'anything at all' }, '/account');
    await (await visitor.open('/ap/forgot')).submit({ email: ada.email });
    expect((await own.newMail()).filter(({ link }) => link?.includes('token='))).toEqual([]);
    const user = { email: ada.email, name: 'Another Ada', password: 'walnut ladder sings twice' };
    await (await visitor.open('/ap/register')).submit(user);
    const after = (await profile(own, (await logIn(own, {}, { user })).access_token)).body;
    expect(after.name).toBe('Another Ada');
    expect(after.user_id).not.toBe(before.user_id);
  });
});

test('what an accept leaves out stays, null clears, and a new address is unconfirmed', async () => {
  const read = async () => (await admin(provider, 'GET', '/users/fields')).body;
  await handOver(provider, { ...ada, accountId: 'fields', postalCode: '02134', claims: { plan: 'pro' } });
  await handOver(provider, { accountId: 'fields', postalCode: null });
  expect(await read()).toMatchObject({
    name: ada.name,
    emailVerified: true,
    postalCode: null,
    claims: { plan: 'pro' },
  });
  await handOver(provider, { accountId: 'fields', email: ' Moved@Example.test ', name: '' });
  expect(await read()).toMatchObject({ name: null, email: 'Moved@Example.test', emailVerified: false });
});

describe('an account id', () => {
  const userIdFor = async (json) => (await profileOf(provider, `{"accountId": ${json}}`)).user_id;

  test.each(['42', '0', '-7', '9007199254740993', '1234567890123456789012'])(
    '%s is the same as its digits',
    async (digits) => {
      expect(await userIdFor(digits)).toBe(await userIdFor(`"${digits}"`));
    },
  );

  test('is compared exactly', async () => {
    const ids = ['9007199254740992', '9007199254740993', '"042"', '42', '"abc"', '"ABC"', '"é"', '"e\\u0301"'];
    const userIds = [];
    for (const id of ids) userIds.push(await userIdFor(id));
    expect(new Set(userIds).size).toBe(ids.length);
  });

  test.each([
    '1.5',
    '1e3',
    'null',
    'true',
    '""',
    '" 42"',
    '".."',
    '"a\\u0000b"',
    '"\\ud800"',
    '[1]',
    `"${'x'.repeat(256)}"`,
  ])('cannot be %.20s', async (json) => {
    const answer = await (await begin(provider)).send('accept', `{"accountId": ${json}}`);
    expect(answer).toMatchObject(refusal(400, 'invalid_request', /accountId/));
  });
});

test.each([
  [{ accountId: undefined }, /accountId/],
  [{ account_id: '1' }, /no field .?account_id.*accountId/],
  [{ name: 'x'.repeat(500) }, /name/],
  [{ emailVerified: 'yes please' }, /emailVerified/],
  [{ claims: ['pro'] }, /claims/],
  [{ claims: { text: 'x'.repeat(4096) } }, /claims.*4096/],
  [{ authTime: Date.now() }, /authTime.*seconds/],
  [{ authTime: 'yesterday' }, /authTime/],
  [{ amr: 'pwd' }, /amr/],
  [{ remember: 'on' }, /remember/],
])('an accept with a wrong field names it: %#', async (fields, message) => {
  const answer = await (await begin(provider)).send('accept', { ...ada, ...fields });
  expect(answer).toMatchObject(refusal(400, 'invalid_request', message));
});

describe('commands', () => {
  test('take an account id, and refuse an address that several accounts have', async () => {
    const own = await startProvider(handOffSettings);
    const tokens = await handOver(own, ada);
    await handOver(own, { ...ada, accountId: '1002' });
    const { code, stderr } = await runFoyer(['users', 'disable', ada.email, ...own.flags]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/Several accounts.*id:100[12], id:100[12]/)]);
    await succeed(own, 'users', 'disable', '1001');
    expect((await profile(own, tokens.access_token)).body.error).toBe('invalid_token');
    expect(await succeed(own, 'users', 'list')).toContain('1002');
  });

  test("never choose between one account's id and another's address", async () => {
    const own = await startProvider(handOffSettings);
    await handOver(own, { accountId: pat.email, name: 'Other' });
    expect((await runFoyer(['users', 'disable', pat.email, ...own.flags])).stderr).toContain(`id:${pat.email}`);
    expect(await succeed(own, 'users', 'disable', `id:${pat.email}`)).toContain('Other is disabled');
  });

  test('export accounts without a password in a form that the import reads back', async () => {
    const [from, to] = [await startProvider(handOffSettings), await startProvider({ adminKey: ADMIN_KEY, seed: null })];
    for (const account of [
      ada,
      { ...ada, accountId: '1002' },
      { accountId: 'bare' },
      { accountId: 'x', email: pat.email },
    ])
      await handOver(from, account);
    const file = fileWith(await succeed(from, 'users', 'export'));
    const refused = await runFoyer(['users', 'import', file, '--dry-run', ...to.flags]);
    expect(refused.stderr).toContain('--allow-no-password');
    expect(await succeed(to, 'users', 'import', file, '--allow-no-password')).toContain('6 added');
    expect(await succeed(to, 'users', 'import', file, '--allow-no-password')).toContain('6 already there, 0 refused');
    const usersOf = async (on) =>
      (await admin(on, 'GET', '/users')).body.items
        .map(({ createdAt, ...user }) => user)
        .sort((a, b) => a.accountId.localeCompare(b.accountId));
    expect(await usersOf(to)).toEqual(await usersOf(from));
  });

  test('import no row that has neither a password nor an id', async () => {
    const file = fileWith('email,name\nsam@example.test,Sam\n');
    const { stderr } = await runFoyer(['users', 'import', file, '--allow-no-password', ...provider.flags]);
    expect(stderr).toContain('line 2: It has no password, so it needs an account id');
  });
});

test("a seed's member is found once, by address or id, and no later change of address moves the membership", async () => {
  const options = {
    ...handOffSettings,
    seed: seedWith(({ seed }) => seed.companies[0].members.push(ada.email, 'dev-2')),
  };
  const own = await startProvider(options);
  const opensConsole = async (account) => (await (await begin(own, '/console')).accept(account)).status === 200;
  const accounts = [ada, { accountId: 'dev-2' }];
  for (const account of accounts) expect(await opensConsole(account)).toBe(false);
  await own.restart(options);
  await handOver(own, { ...ada, email: 'moved@example.test' });
  await handOver(own, { ...ada, accountId: 'heir' });
  await own.restart({ ...options, loginUrl: undefined });
  await own.restart(options);
  const ids = ['1001', 'dev-2', 'heir'];
  expect(await Promise.all(ids.map((accountId) => opensConsole({ accountId })))).toEqual([true, true, false]);
});

test('a session ends with the way in that opened it', async () => {
  const own = await startProvider();
  const { visitor } = await openAs(own, { ...pat, remember: 'on' }, '/account');
  await own.restartInPlace(handOffSettings);
  for (const path of ['/account', '/console', '/code'])
    expect((await visitor.open(path)).location).toContain('login_request=');
  await handOver(own, { ...ada, remember: true }, {}, visitor);
  await own.restartInPlace();
  expect((await visitor.open('/account')).title).toBe('Sign in');
});
