import { describe, expect, test } from 'vitest';
import { fillWithFormat } from '../support/fixtures.js';
import { succeed } from '../support/operator.js';
import { postedBy, seedOfAllKinds, spa, tool } from '../support/people/clients.js';
import {
  authorizePath,
  blog,
  codePair,
  enterCode,
  exchange,
  form,
  openAs,
  pat,
  pkce,
  profile,
  shop,
  zoe,
} from '../support/people/flows.js';
import { ada, begin, handOffSettings } from '../support/people/hand-off.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, startProvider } from '../support/provider.js';

const GOOGLE = { ...shop, redirect_uri: 'https://oauth-redirect.googleusercontent.com/r/acme-home' };
const remembered = { ...pat, remember: 'on' };

describe('a first-party application', () => {
  const seed = seedOfAllKinds({}, ({ shop, web }) => {
    shop.firstParty = true;
    web.returnUrls.push(GOOGLE.redirect_uri);
  });

  test('shows no consent page, is among the connected apps, and can be removed', async () => {
    const provider = await startProvider({ seed });
    const page = await openAs(provider, remembered, authorizePath({ scope: 'profile orders:read' }));
    const { access_token, scope } = (await exchange(provider, page.answer.code)).body;
    expect(scope).toBe('profile orders:read');
    expect((await page.visitor.open(authorizePath({ scope: 'postal_code' }))).answer).toHaveProperty('code');
    expect((await page.visitor.open(authorizePath({}, blog))).title).toBe('Acme Blog would like access');
    const apps = await page.visitor.open('/ap/adam');
    expect(apps.text).toMatch(/Acme Shop.*order history/s);
    await apps.press('Remove');
    expect((await profile(provider, access_token)).status).toBe(400);
  });

  test('logs in silently from the first time, also through a hand-off', async () => {
    const provider = await startProvider({ seed });
    const { visitor } = await openAs(provider, pat, '/account');
    expect((await visitor.open(authorizePath({ scope: 'openid profile', prompt: 'none' }))).answer).toHaveProperty(
      'code',
    );
    await provider.restart({ seed, ...handOffSettings });
    expect((await (await begin(provider)).accept(ada)).answer).toHaveProperty('code');
  });

  test('still needs a click where it asks for one, or where another program could be asking', async () => {
    const provider = await startProvider({ seed });
    const { visitor } = await openAs(provider, remembered, '/account');
    const titleAt = async (...args) => (await visitor.open(authorizePath(...args))).title;
    expect([await titleAt({ prompt: 'consent' }), await titleAt({}, GOOGLE)]).toEqual(
      Array(2).fill('Acme Shop would like access'),
    );
    expect([
      await titleAt({ prompt: 'select_account' }),
      await titleAt({ login_hint: zoe.email }),
      await titleAt(pkce().challenge, tool),
    ]).toEqual(Array(3).fill('Continue to Acme Shop'));
    expect(
      (await enterCode(provider, (await codePair(provider)).body.user_code, { visitor })).field('decision'),
    ).not.toBeNull();
  });

  test('gives nothing unseen to a voice assistant, or to another port than the registered one', async () => {
    const local = { ...spa, redirect_uri: 'http://127.0.0.1:5173/cb' };
    const provider = await startProvider({
      seed: seedOfAllKinds({ returnUrls: [shop.redirect_uri, local.redirect_uri, GOOGLE.redirect_uri] }, ({ shop }) =>
        Object.assign(shop, { firstParty: true }),
      ),
    });
    const { visitor } = await openAs(provider, remembered, authorizePath());
    const open = (client, params) => visitor.open(authorizePath({ ...pkce().challenge, ...params }, client));
    const elsewhere = { ...local, redirect_uri: 'http://127.0.0.1:49999/cb' };
    expect((await open(local)).answer).toHaveProperty('code');
    expect([(await open(elsewhere)).title, (await openAs(provider, pat, authorizePath({}, GOOGLE))).title]).toEqual([
      'Continue to Acme Shop',
      'Acme Shop would like access',
    ]);
    for (const client of [elsewhere, GOOGLE])
      expect((await open(client, { prompt: 'none' })).answer).toHaveProperty('error');
  });

  test('is marked and unmarked by command', async () => {
    const provider = await startProvider();
    await succeed(provider, 'apps', 'first-party', 'shop-web');
    await provider.restart();
    expect((await openAs(provider, pat, authorizePath())).answer).toHaveProperty('code');
    await succeed(provider, 'apps', 'first-party', 'shop-web', '--revoke');
    expect((await openAs(provider, zoe, authorizePath())).title).toBe('Acme Shop would like access');
  });
});

describe('where anyone may register apps', () => {
  const silently = (provider, params) =>
    new Visitor(provider).open(authorizePath({ scope: 'openid', prompt: 'none', ...params }));
  const logOut = (provider) =>
    new Visitor(provider).open(
      `/ap/logout?${form({ client_id: 'shop-web', post_logout_redirect_uri: shop.redirect_uri })}`,
    );

  test.each([['first-party'], ['verify']])("an outsider's errors need a click, until apps %s", async (command) => {
    const provider = await startProvider({ consoleAccess: 'anyone' });
    expect((await silently(provider)).answer.error).toBe('login_required');
    await provider.sql('update applications set seeded = 0');
    expect([(await silently(provider)).location, (await logOut(provider)).location]).toEqual([undefined, undefined]);
    const unposted = await silently(provider, { response_mode: 'form_post' });
    expect([unposted.dom.querySelector('#posted-answer'), postedBy(unposted).fields.error]).toEqual([
      null,
      'login_required',
    ]);

    await succeed(provider, 'apps', command, 'shop-web');
    expect([(await silently(provider)).answer.error, (await logOut(provider)).location]).toEqual([
      'login_required',
      shop.redirect_uri,
    ]);
  });

  test('an app that was seeded in format 1 counts as seeded', async () => {
    const provider = await startProvider({ consoleAccess: 'anyone', seed: null }, (storage) =>
      fillWithFormat(1, storage),
    );
    expect((await silently(provider)).answer.error).toBe('login_required');
  });
});

test("the consent page has the application's own sentence as text, and says when the link is to Google", async () => {
  const seed = seedWith(({ shop, web }) => {
    shop.consentNote = 'We <b>never</b> sell it.';
    web.returnUrls.push(GOOGLE.redirect_uri);
  });
  const provider = await startProvider({ seed });
  const plain = await openAs(provider, pat, authorizePath());
  expect(plain.text).toContain('Acme Shop says: We <b>never</b> sell it.');
  expect(plain.text).not.toContain('Google');
  for (const scope of ['profile', 'profile:user_id'])
    expect((await openAs(provider, pat, authorizePath({ scope }, GOOGLE))).text).toMatch(
      /links your account to Google.*control your devices.*Cancel/s,
    );
});
