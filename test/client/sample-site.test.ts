import { expect, test } from 'vitest';
import { sampleSite } from '../../examples/site/app.js';
import { startSite } from '../support/browser/site.js';
import { authorize, blog, logIn, openAs, pat, profile, shop, zoe } from '../support/people/flows.js';
import { ADMIN_KEY, admin } from '../support/people/hand-off.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, sharedProvider } from '../support/provider.js';
import { deliver, NOTICE_SECRET } from '../support/servers/receiver.js';

const provider = sharedProvider({
  adminKey: ADMIN_KEY,
  seed: seedWith(({ web }) => web.returnUrls.push('http://127.0.0.1/callback')),
});

async function openShop() {
  const site = await startSite((request, response) => app.routing(request, response));
  const app = await sampleSite({
    siteUrl: site.url,
    providerUrl: provider.url,
    clientId: shop.client_id,
    clientSecret: shop.client_secret,
    noticeSecret: NOTICE_SECRET,
    brandName: 'Foyer',
  });
  const answerFor = async (visitor, { user = pat, query = '' } = {}) =>
    (await authorize(provider, (await visitor.open(`/login${query}`)).location, { user })).location;
  return { site, answerFor, visitor: new Visitor(site), attacker: new Visitor(site) };
}

const stateOf = async (visitor) => (await visitor.open('/')).field('state').getAttribute('value');
const postToken = (visitor, values, query = '') =>
  visitor.open(`/token${query}`, { method: 'POST', body: new URLSearchParams(values) });
const isLoggedIn = async (visitor) => (await visitor.open('/')).title.startsWith('Hello');

test("cross-site request forgery: a victim's browser cannot finish the attacker's login", async () => {
  const { answerFor, visitor, attacker } = await openShop();
  await visitor.open('/login');
  expect((await visitor.open(await answerFor(attacker, { user: zoe }))).text).toContain('invalid_state');
  const { access_token } = await logIn(provider, {}, { user: zoe });
  for (const state of ['', await stateOf(attacker)])
    expect((await postToken(visitor, { access_token, state })).status).toBe(400);
  expect(await isLoggedIn(visitor)).toBe(false);
});

test("a token from another app logs nobody in, while the shop's own does, until logout", async () => {
  const { visitor } = await openShop();
  const state = await stateOf(visitor);
  const [foreign, own] = [await logIn(provider, {}, { client: blog }), await logIn(provider)];
  expect((await postToken(visitor, { access_token: foreign.access_token, state })).text).toContain('wrong_audience');
  expect(await isLoggedIn(visitor)).toBe(false);

  const home = await postToken(visitor, { access_token: own.access_token, state });
  expect(home.title).toBe('Hello, Pat Example');
  await home.press('Log out');
  expect([await isLoggedIn(visitor), (await profile(provider, own.access_token)).status]).toEqual([false, 400]);
});

test.each(['//evil.test', '/\\evil.test', 'https://evil.test', '/%2F/evil.test'])(
  'open redirectors: %s leads home',
  async (returnTo) => {
    const { site, answerFor, visitor } = await openShop();
    const query = `?${new URLSearchParams({ returnTo })}`;
    const byRedirect = await visitor.open(await answerFor(visitor, { query }));
    const byToken = await postToken(
      visitor,
      { access_token: (await logIn(provider)).access_token, state: await stateOf(visitor) },
      query,
    );
    for (const page of [byRedirect, byToken]) expect([page.url, page.status]).toEqual([`${site.url}/`, 200]);
  },
);

test('logins in two tabs each return to their own page', async () => {
  const { site, answerFor, visitor } = await openShop();
  const answers = [
    await answerFor(visitor, { query: '?returnTo=/kettle' }),
    await answerFor(visitor, { query: '?returnTo=/privacy' }),
  ];
  expect([(await visitor.open(answers[0])).url, (await visitor.open(answers[1])).url]).toEqual([
    `${site.url}/kettle`,
    `${site.url}/privacy`,
  ]);
});

test('a notice erases the user, and a forged one does not', async () => {
  const { site, answerFor, visitor } = await openShop();
  const path = `/applications/${(await provider.server.deps.store.clients.find('shop-web')).application.id}`;
  await admin(provider, 'PATCH', path, { notices: { url: `${site.url}/notices`, secret: NOTICE_SECRET } });
  const customerNumber = async () =>
    /No\. (\d+)/.exec((await visitor.open(await answerFor(visitor, { user: zoe }))).text)[1];
  const first = await customerNumber();
  expect((await fetch(`${site.url}/notices`, { method: 'POST', body: '{"type":"account.deleted"}' })).status).toBe(400);
  expect(await customerNumber()).toBe(first);

  provider.now = Date.now();
  await (await openAs(provider, zoe, '/ap/adam')).press('Remove Acme Shop');
  await deliver(provider);
  expect(await isLoggedIn(visitor)).toBe(false);
  expect(await customerNumber()).not.toBe(first);
});
