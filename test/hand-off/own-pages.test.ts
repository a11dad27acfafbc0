// Foyer's own pages, for people whose sign-in is the site's.
import { describe, expect, test } from 'vitest';
import { runFoyer } from '../support/command.js';
import { succeed } from '../support/operator.js';
import { codePair, form, pat, poll, profile } from '../support/people/flows.js';
import {
  ADMIN_KEY,
  ada,
  admin,
  begin,
  handOffSettings,
  handOver,
  LOGIN_URL,
  requestOn,
} from '../support/people/hand-off.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, sharedProvider, startProvider } from '../support/provider.js';

const ACCOUNT_URL = 'https://site.example.test/settings';
const LOGOUT_URL = 'https://site.example.test/logout?all=1';
const BYE = 'https://shop.example.test/bye';
const provider = sharedProvider({
  ...handOffSettings,
  accountUrl: ACCOUNT_URL,
  logoutUrl: LOGOUT_URL,
  seed: seedWith(({ seed, web }) => {
    seed.users[0].accountId = 'pat-7';
    web.logoutUrls = [BYE];
  }),
});
const openAs = async (account, path) => (await begin(provider, path)).accept(account);
const linksOn = (page) => page.dom.querySelectorAll('a').map((link) => link.getAttribute('href'));

test('Your Account is reached through the site, lists the apps, and links to the settings there', async () => {
  await handOver(provider, ada);
  const request = await begin(provider, '/account');
  expect(await request.read()).toMatchObject({ application: null, clientId: null, scopes: [] });
  const page = await request.accept();
  expect(page.text).toContain(ada.email);
  expect(linksOn(page)).toContain(ACCOUNT_URL);
  expect((await page.visitor.open('/ap/adam')).text).toContain('Acme Shop');
});

test('a TV is approved through the site, which is asked again for the next one', async () => {
  const pair = (await codePair(provider)).body;
  const page = await openAs({ accountId: 'viewer', name: 'Viewer' }, '/code');
  await (await page.submit({ user_code: pair.user_code })).press('Allow');
  expect((await profile(provider, (await poll(provider, pair)).body.access_token)).body.name).toBe('Viewer');
  provider.advance(20 * 60);
  const next = (await codePair(provider)).body;
  for (const stale of [
    page.visitor.open('/code'),
    page.visitor.open(page.url),
    page.submit({ user_code: next.user_code }),
  ])
    expect((await stale).location).toContain('login_request=');
});

test('the App Console opens to a member, and to an account that the operator allows', async () => {
  expect((await openAs({ accountId: 'pat-7' }, '/console')).text).toContain('Acme Shop');
  const { visitor, status } = await openAs({ accountId: 'developer' }, '/console');
  expect(status).toBe(403);
  await succeed(provider, 'users', 'allow-console', 'developer');
  expect((await visitor.open('/console')).status).toBe(200);
});

test('every page of Your Account is whole for an account with nothing but an id', async () => {
  await handOver(provider, { accountId: 'bare' });
  const { visitor } = await openAs({ accountId: 'bare' }, '/account');
  const paths = new Set(['/', '/account']);
  for (const path of paths) {
    const page = await visitor.open(path);
    expect([path, page.status, /\b(null|undefined)\b/.test(page.text)]).toEqual([path, 200, false]);
    for (const link of linksOn(page)) if (/^\/(account|ap\/adam)/.test(link)) paths.add(link);
  }
  expect(paths.size).toBeGreaterThan(3);
  expect([...paths].filter((path) => /password|passkey|email/.test(path))).toEqual([]);
});

describe('what the site keeps is gone from the server too', () => {
  const post = (page, path, values) =>
    page.visitor.open(path, {
      method: 'POST',
      headers: { origin: provider.url },
      body: form({ csrf: page.field('csrf').getAttribute('value'), ...values }),
    });

  test.each(['/ap/register', '/ap/forgot', '/ap/reset', '/ap/passkey'])('%s', async (path) => {
    const page = await openAs(ada, '/account');
    expect((await page.visitor.open(path)).status).toBe(404);
    expect((await post(page, path, { ...pat, name: 'Pat' })).status).toBe(404);
  });

  test('a right password signs nobody in', async () => {
    const page = await openAs(ada, '/account');
    expect((await post(page, '/ap/signin', pat)).location).toContain(LOGIN_URL);
    expect((await page.visitor.open('/account')).text).toContain(ada.name);
  });

  test.each(['/account', '/account/password', '/account/email', '/account/security/new-passkey'])(
    '%s, also for an imported account that has a password',
    async (path) => {
      const page = await openAs({ accountId: 'pat-7' }, '/account');
      const before = await provider.sql('select * from users order by id');
      const values = {
        name: 'Changed',
        email: 'changed@example.test',
        password: pat.password,
        new_password: 'a brand new garden gate',
      };
      const refused = await post(page, path, values);
      expect([refused.status, linksOn(refused)]).toEqual([403, expect.arrayContaining([ACCOUNT_URL])]);
      expect(await provider.sql('select * from users order by id')).toEqual(before);
      expect(await provider.count('links')).toBe(0);
    },
  );
});

describe('an action that needs a recent sign-in', () => {
  const longAgo = () => Math.floor(provider.now / 1000) - 3600;

  test('asks the site for one', async () => {
    const { visitor } = await openAs({ accountId: 'leaver', authTime: longAgo() }, '/account');
    const request = await begin(provider, '/account/delete', visitor);
    expect((await request.read()).prompt).toEqual(['login']);
    const page = await request.accept({ accountId: 'leaver' });
    expect(page.field('password')).toBeNull();
    await page.submit();
    expect((await admin(provider, 'GET', '/users/leaver')).status).toBe(404);
  });

  test('stops at a page, and does not loop, when the site gives the old one again', async () => {
    const account = { accountId: 'stale', authTime: longAgo() };
    const { visitor } = await openAs(account, '/account');
    expect((await (await begin(provider, '/account/delete', visitor)).accept(account)).title).toBe(
      'This needs a fresh sign-in',
    );
  });
});

test('a rejection on the way to a page of ours stops at a page', async () => {
  const page = await (await begin(provider, '/account')).reject();
  expect(page.title).toBe('You were not signed in');
  expect((await requestOn(provider, await page.follow('Try again')).accept()).title).toBe('Your Account');
});

describe('signing out', () => {
  test('goes on to the site', async () => {
    const page = await openAs({ ...ada, remember: true }, '/account');
    expect((await page.press('Sign out')).location).toBe(LOGOUT_URL);
    expect((await page.visitor.open('/account')).location).toContain('login_request=');
  });

  test('for an app goes through the site, and back to the app', async () => {
    const visitor = new Visitor(provider);
    const { id_token } = await handOver(provider, ada, { scope: 'openid' }, visitor);
    const { location } = await visitor.open(
      `/ap/logout?${form({ id_token_hint: id_token, post_logout_redirect_uri: BYE, state: 'kept' })}`,
    );
    expect(location).toContain(`${LOGOUT_URL}&return_to=`);
    const returnTo = new URL(location).searchParams.get('return_to');
    expect(returnTo).toContain(`${provider.url}/ap/logout/done?`);
    expect((await visitor.open(returnTo)).location).toBe(`${BYE}?state=kept`);
    expect((await visitor.open(returnTo.replace('request=', 'request=x'))).status).toBe(400);
  });
});

describe('a sign-in link', () => {
  const linkFor = async (on, user) =>
    /http\S+/.exec(await succeed(on, 'users', 'sign-in-link', user, '--public-url', on.url))[0];

  test('lets the operator in once, whatever the login URL is', async () => {
    const own = await startProvider(handOffSettings);
    const link = await linkFor(own, pat.email);
    expect((await new Visitor(own).open(link)).title).toBe('Sign in');
    const page = await (await new Visitor(own).open(link)).submit();
    expect((await page.visitor.open('/console')).text).toContain('Acme Shop');
    expect((await new Visitor(own).open(link)).status).toBe(400);
  });

  test.each([
    ['an hour', (own) => own.advance(3600)],
    ['a sign-out', (own) => admin(own, 'POST', '/users/1001/sign-out')],
    ['disabling', (own) => admin(own, 'PATCH', '/users/1001', { disabled: true })],
  ])('is dead after %s', async (_name, end) => {
    const own = await startProvider(handOffSettings);
    await handOver(own, ada);
    const page = await new Visitor(own).open(await linkFor(own, '1001'));
    await end(own);
    expect((await page.submit()).status).toBe(400);
    expect((await page.visitor.open('/account')).location).toContain('login_request=');
  });
});

test.each([
  [['--login-url', LOGIN_URL], /--login-url needs an admin key.*FOYER_ADMIN_KEY/],
  [['--login-url', LOGIN_URL, '--admin-key', 'too-short-to-be-a-key'], /--admin-key.*32/],
  [['--login-url', '/login', '--admin-key', ADMIN_KEY], /--login-url.*whole URL/],
  [['--login-url', 'http://site.example.test/login', '--admin-key', ADMIN_KEY], /--login-url is plain HTTP/],
  [['--password-login', 'off'], /nobody could sign in/],
])('%j stops the start, and says why', async (flags, message) => {
  const { code, stderr } = await runFoyer(['serve', '--port', '0', ...provider.flags, ...flags]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).not.toContain('too-short');
});
