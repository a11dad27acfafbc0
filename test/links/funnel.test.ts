import { expect, test } from 'vitest';
import { dropOf } from '../../src/oauth/links/funnels.js';
import { FILES, filesApi, introspect, pathFor, seedWithApis } from '../support/people/apis.js';
import { openShop } from '../support/people/console.js';
import {
  authorize,
  authorizePath,
  basic,
  call,
  codeFor,
  codePair,
  DAY,
  enterCode,
  exchange,
  logIn,
  logInDevice,
  openAs,
  pat,
  post,
  profile,
  refresh,
  rememberedVisitor,
  shop,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider } from '../support/provider.js';

async function funnelOf(provider, clientId = shop.client_id) {
  const page = await (await openShop(provider)).follow('Metrics');
  const funnel = page.dom.querySelectorAll('.funnel').find((one) => one.querySelector('h3').text === clientId);
  return {
    counts: funnel.querySelectorAll('li strong').map(({ text }) => Number(text)),
    cause: funnel.querySelector('.notice')?.text,
  };
}

test('each step is counted for its client, and a first use once, through a restart', async () => {
  const provider = await startProvider();
  await new Visitor(provider).open(authorizePath());
  await (await openAs(provider, pat, authorizePath())).press('Cancel');
  await codeFor(provider);
  await logIn(provider);
  const tokens = await logIn(provider);
  await profile(provider, tokens.access_token);
  await profile(provider, tokens.access_token);
  await provider.restart();
  await profile(provider, tokens.access_token);
  await profile(provider, (await refresh(provider, tokens.refresh_token)).body.access_token);
  expect((await funnelOf(provider)).counts).toEqual([5, 4, 3, 2, 1]);
  expect(await funnelOf(provider, 'shop-tv')).toEqual({ counts: [], cause: undefined });

  provider.advance(31 * DAY);
  await provider.server.background.sweep.run();
  expect((await funnelOf(provider)).counts).toEqual([]);
  expect(await provider.count('spent_challenges')).toBe(0);
});

test('a remembered browser, a pushed request, an implicit grant and a JWT each go through every step', async () => {
  const provider = await startProvider({ seed: seedWithApis() });
  const visitor = await rememberedVisitor(provider);
  const { request_uri } = (await post(provider, '/auth/o2/par', { ...shop, response_type: 'code', scope: 'profile' }))
    .body;
  const pushed = await logIn(provider, `/ap/oa?client_id=${shop.client_id}&request_uri=${request_uri}`, { visitor });
  await profile(provider, pushed.access_token);
  await profile(provider, (await authorize(provider, { response_type: 'token' }, { visitor })).answer.access_token);
  const jwt = await logIn(provider, pathFor([FILES], { scope: 'files:read' }), { visitor });
  expect(await introspect(provider, jwt.access_token, filesApi)).toMatchObject({ active: true });
  expect(await funnelOf(provider)).toEqual({ counts: [4, 4, 4, 3, 3], cause: undefined });
});

test('codes that are never exchanged get a likely cause, and the refusal once there is one', async () => {
  const provider = await startProvider();
  const code = await codeFor(provider);
  await refresh(provider, 'no token');
  await exchange(provider, code, {}, { client_id: 'shop-tv' });
  await call(provider, '/auth/o2/token', {
    method: 'POST',
    body: '{',
    headers: basic(`${shop.client_id}:${shop.client_secret}`),
  }).then(({ status }) => expect(status).toBe(400));
  expect((await funnelOf(provider)).cause).toMatch(
    /^Codes are issued but never exchanged\. Likely cause: Your return URL/,
  );
  await exchange(provider, code, { client_secret: 'the old one' });
  expect((await funnelOf(provider)).cause).toMatch(
    /never exchanged.*POST \/auth\/o2\/token was refused with invalid_client/,
  );
});

test('requests that are all refused say why', async () => {
  const provider = await startProvider();
  await new Visitor(provider).open(authorizePath({ redirect_uri: `${shop.redirect_uri}/` }));
  expect((await funnelOf(provider)).cause).toMatch(/refused before a login begins.*redirect_uri/);
});

test("a device's logins are counted, with a device's likely cause", async () => {
  const provider = await startProvider();
  await codePair(provider);
  await (await enterCode(provider, (await codePair(provider)).body.user_code)).press('Allow');
  expect(await funnelOf(provider, 'shop-tv')).toEqual({
    counts: [2, 1, 1, 0, 0],
    cause: expect.stringContaining('stops polling'),
  });
  await profile(provider, (await logInDevice(provider)).access_token);
  expect((await funnelOf(provider, 'shop-tv')).counts).toEqual([3, 2, 2, 1, 1]);
});

test.each([
  [[100, 80, 70, 69, 60], undefined],
  [[3, 1, 1, 1, 1], undefined],
  [[100, 30, 28, 28, 0], 'signedIn'],
  [[100, 45, 40, 4, 4], 'exchanged'],
  [[100, 90, 30, 30, 30], 'allowed'],
  [[100, 90, 80, 80, 0], 'used'],
  [[0, 0, 1, 1, 1], undefined],
])('the drop in %j is at %s', ([asked, signedIn, allowed, exchanged, used], step) => {
  expect(dropOf({ asked, signedIn, allowed, exchanged, used }, [])?.step).toBe(step);
});
