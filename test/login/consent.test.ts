import { describe, expect, test } from 'vitest';
import {
  authorize,
  authorizePath,
  blog,
  DAY,
  exchange,
  logIn,
  news,
  pat,
  profile,
  rememberedVisitor,
  zoe,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, startProvider } from '../support/provider.js';

const signedIn = async (visitor, params, client, user = pat) =>
  (await visitor.open(authorizePath(params, client))).submit(user);

describe('which pages come', () => {
  test('a new browser signs in and consents, and the next time only signs in', async () => {
    const provider = await startProvider();
    const visitor = new Visitor(provider);
    const signIn = await visitor.open(authorizePath());
    expect(signIn.text).toContain('to continue to Acme Shop');
    expect(signIn.field('remember').hasAttribute('checked')).toBe(false);
    const consent = await signIn.submit(pat);
    expect(consent.title).toBe('Acme Shop would like access');
    expect((await consent.press('Allow')).answer).toHaveProperty('code');
    expect((await signedIn(visitor)).answer).toHaveProperty('code');
  });

  test('profile:user_id needs no consent', async () => {
    const visitor = new Visitor(await startProvider());
    expect((await signedIn(visitor, { scope: 'profile:user_id' })).answer.scope).toBe('profile:user_id');
  });

  test('a remembered browser consents, then acknowledges, for 14 days', async () => {
    const provider = await startProvider();
    const visitor = await rememberedVisitor(provider);
    const consent = await visitor.open(authorizePath({}, news));
    expect(consent.title).toBe('Globex News would like access');
    await consent.press('Allow');

    provider.advance(14 * DAY - 1);
    const acknowledge = await visitor.open(authorizePath({}, news));
    expect(acknowledge.title).toBe('Continue to Globex News');
    expect(acknowledge.text).toContain(pat.email);
    expect((await acknowledge.press('Continue')).answer).toHaveProperty('code');

    provider.advance(1);
    expect((await visitor.open(authorizePath({}, news))).title).toBe('Sign in');
  });

  test('"use another account" signs out, keeps the request, and leaves earlier logins alone', async () => {
    const provider = await startProvider();
    const visitor = await rememberedVisitor(provider);
    const earlier = await logIn(provider, {}, { visitor });
    const signIn = await (await visitor.open(authorizePath({ state: 'kept' }))).press('Use another account');
    expect(await provider.count('sessions')).toBe(0);

    const { answer } = await (await signIn.submit({ ...zoe, remember: 'on' })).press('Allow');
    expect(answer.state).toBe('kept');
    expect((await profile(provider, (await exchange(provider, answer.code)).body.access_token)).body.email).toBe(
      zoe.email,
    );
    expect((await visitor.open(authorizePath())).text).toContain(zoe.email);
    expect((await profile(provider, earlier.access_token)).body.email).toBe(pat.email);
  });

  test('cancelling, at sign-in or at consent, is access_denied and records nothing', async () => {
    const provider = await startProvider();
    const signIn = await new Visitor(provider).open(authorizePath({ state: 's' }));
    for (const page of [await signIn.follow('Cancel'), await (await signIn.submit(pat)).press('Cancel')]) {
      expect(page.location).toContain('?error=access_denied&error_description=Access%20not%20permitted.&');
      expect(page.answer.state).toBe('s');
    }
    expect(await provider.count('authorizations')).toBe(0);
  });
});

describe('what consent asks', () => {
  test('it shows the company, the host, the privacy link and the present values', async () => {
    const consent = await signedIn(new Visitor(await startProvider()), { scope: 'profile postal_code' });
    for (const shown of ['An app by Acme', 'return to shop.example.test', 'Pat Example', pat.email, '02134']) {
      expect(consent.text).toContain(shown);
    }
    expect(consent.dom.querySelector('footer a').getAttribute('href')).toBe('https://shop.example.test/privacy');
    expect(consent.text).not.toContain('The web shop and its apps');
  });

  test('only for what is new, and for each application', async () => {
    const provider = await startProvider();
    const visitor = await rememberedVisitor(provider);
    await authorize(provider, { scope: 'profile' }, { visitor });
    const more = await visitor.open(authorizePath({ scope: 'profile postal_code' }));
    expect(more.dom.querySelectorAll('.items strong').map((item) => item.text)).toEqual(['Your postal code']);
    expect((await more.press('Allow')).answer.scope).toBe('profile postal_code');
    expect((await visitor.open(authorizePath({ scope: 'postal_code' }))).title).toBe('Continue to Acme Shop');
    expect((await visitor.open(authorizePath({}, blog))).title).toBe('Acme Blog would like access');
    expect(await provider.count('authorizations')).toBe(1);
  });

  test('a scope that is not essential can be unticked, and is asked for again', async () => {
    const provider = await startProvider();
    const visitor = await rememberedVisitor(provider);
    const scope_data = JSON.stringify({ postal_code: { essential: false }, profile: { essential: true }, other: 1 });
    const path = authorizePath({ scope: 'profile postal_code', scope_data });
    const consent = await visitor.open(path);
    expect(consent.dom.querySelectorAll('[name=scope]').map((box) => box.getAttribute('value'))).toEqual([
      'postal_code',
    ]);

    // Ticking a scope that was never requested must add nothing.
    const { answer } = await consent.press('Allow', { scope: 'orders:read' });
    const tokens = (await exchange(provider, answer.code)).body;
    expect([answer.scope, tokens.scope]).toEqual(['profile', 'profile']);
    expect((await profile(provider, tokens.access_token)).body).not.toHaveProperty('postal_code');
    expect((await (await visitor.open(path)).press('Allow')).answer.scope).toBe('profile postal_code');
  });

  test('unticking everything is a refusal', async () => {
    const params = { scope: 'postal_code', scope_data: '{"postal_code":{"essential":false}}' };
    const consent = await signedIn(new Visitor(await startProvider()), params);
    expect((await consent.press('Allow', { scope: null })).answer.error).toBe('access_denied');
  });

  test('Continue grants nothing that was withdrawn while the page was open', async () => {
    const provider = await startProvider();
    const visitor = await rememberedVisitor(provider);
    await authorize(provider, {}, { visitor });
    const acknowledge = await visitor.open(authorizePath());
    await provider.sql('delete from authorizations');
    expect((await acknowledge.press('Continue')).title).toBe('Acme Shop would like access');
  });

  test('markup in names stays text', async () => {
    const name = '<img src=x onerror=alert(1)> "&\'';
    const seed = seedWith(({ seed, shop }) => {
      for (const named of [shop, seed.companies[0], seed.users[0]]) named.name = name;
    });
    const consent = await signedIn(new Visitor(await startProvider({ seed, brandName: '<b>Brand</b>' })));
    expect(consent.dom.querySelectorAll('img[src=x], b')).toEqual([]);
    expect(consent.text.split(name)).toHaveLength(5);
    expect(consent.text).toContain('<b>Brand</b>');
  });
});

describe('tabs and time', () => {
  test.each([[[0, 1]], [[1, 0]]])('two tabs finished in the order %j each keep their state', async (order) => {
    const visitor = new Visitor(await startProvider());
    const tabs = await Promise.all([
      visitor.open(authorizePath({ state: '0' })),
      visitor.open(authorizePath({ state: '1' }, blog)),
    ]);
    for (const index of order) tabs[index] = await tabs[index].submit(pat);
    for (const index of order)
      expect((await tabs[index].press('Allow')).answer).toMatchObject({ state: `${index}`, code: expect.any(String) });
  });

  test('forms left open for an hour still work', async () => {
    const provider = await startProvider();
    const signIn = await new Visitor(provider).open(authorizePath({ state: 's' }));
    provider.advance(3600);
    const consent = await signIn.submit(pat);
    provider.advance(3600);
    expect((await consent.press('Allow')).answer).toMatchObject({ state: 's', code: expect.any(String) });
  });

  test('without the box, a password serves its request for two hours, and the request survives that', async () => {
    const provider = await startProvider();
    const consent = await signedIn(new Visitor(provider), { state: 's' });
    provider.advance(3600);
    const reloaded = await consent.visitor.open(consent.url);
    provider.advance(3600);
    const signIn = await reloaded.press('Allow');
    expect(signIn.title).toBe('Sign in');
    expect((await (await signIn.submit(pat)).press('Allow')).answer.state).toBe('s');
  });

  test("a page that showed one account never shares another's", async () => {
    const provider = await startProvider();
    const visitor = await rememberedVisitor(provider);
    const consent = await visitor.open(authorizePath());
    await signedIn(visitor, { prompt: 'login' }, blog, { ...zoe, remember: 'on' });
    const again = await consent.press('Allow');
    expect(again.location).toBeUndefined();
    expect(again.text).toContain(zoe.email);
  });

  test('an unremembered session cannot skip the password by posting to the consent address', async () => {
    const provider = await startProvider();
    const visitor = new Visitor(provider);
    await authorize(provider, {}, { visitor });
    const signIn = await visitor.open(authorizePath());
    const form = signIn.dom.querySelector('form');
    form.setAttribute('action', form.getAttribute('action').replace('/ap/signin', '/ap/consent'));
    expect((await signIn.submit({ decision: 'allow' })).title).toBe('Sign in');
  });

  test("someone else's consent address is of no use, and an altered one says what to do", async () => {
    const provider = await startProvider();
    const consent = await signedIn(new Visitor(provider));
    expect((await new Visitor(provider).open(consent.url)).title).toBe('Sign in');
    const altered = await consent.visitor.open(consent.url.replace('request=e', 'request=f'));
    expect([altered.status, altered.title]).toEqual([400, 'This link is incomplete']);
  });
});

test('prompt=none succeeds only for a remembered user who has authorized the application', async () => {
  const provider = await startProvider();
  const silently = async (visitor, scope, client) =>
    (await visitor.open(authorizePath({ prompt: 'none', scope }, client))).answer;
  expect((await silently(new Visitor(provider), 'profile:user_id')).error).toBe('login_required');
  const visitor = await rememberedVisitor(provider);
  expect(await silently(visitor, 'profile:user_id')).toHaveProperty('code');
  expect((await silently(visitor, 'profile')).error).toBe('consent_required');
  expect((await silently(visitor, 'profile:user_id', news)).error).toBe('consent_required');
});
