import { expect, test } from 'vitest';
import { startKit } from '../support/kit.js';
import { seedOfAllKinds, spa } from '../support/people/clients.js';
import {
  authorize,
  authorizePath,
  blog,
  exchange,
  form,
  pat,
  pkce,
  post,
  refusal,
  shop,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider } from '../support/provider.js';

const seed = seedOfAllKinds({ requirePushedRequests: true });
const provider = sharedProvider({ seed });
const push = (values, client = shop, on = provider) =>
  post(on, '/auth/o2/par', { ...client, response_type: 'code', scope: 'postal_code', state: 'a b&é', ...values });
const pathOf = ({ body: { request_uri } }, { client_id } = shop, more = {}) =>
  `/ap/oa?${form({ client_id, request_uri, ...more })}`;

test('the login is the one that was pushed, whatever the browser adds, and its page can be reloaded', async () => {
  const pushed = await push();
  expect(pushed).toMatchObject({
    status: 201,
    body: { request_uri: expect.stringMatching(/^urn:ietf:params:oauth:request_uri:/), expires_in: 90 },
  });
  const page = await new Visitor(provider).open(
    pathOf(pushed, shop, { scope: 'profile', state: 'other', redirect_uri: 'http://127.0.0.1/cb' }),
  );
  provider.advance(600);
  const done = await (await (await page.visitor.open(page.url)).submit(pat)).submit();
  expect(done.location).toContain(shop.redirect_uri);
  expect(done.answer).toMatchObject({ state: 'a b&é', scope: 'postal_code' });
  provider.advance(3000);
  expect((await page.visitor.open(page.url)).answer.error_description).toContain('not finished in time');
  expect(page.url + JSON.stringify(await provider.dump())).not.toContain('secret-for-local');
});

test('a client without a secret pushes too, and its challenge holds', async () => {
  const { verifier, challenge } = pkce();
  const { code } = (await authorize(provider, pathOf(await push(challenge, spa), spa))).answer;
  expect((await exchange(provider, code, { code_verifier: pkce().verifier }, spa)).status).toBe(400);
  expect((await exchange(provider, code, { code_verifier: verifier }, spa)).status).toBe(200);
});

test('a request_uri works once, for 90 s, and for its own client', async () => {
  const open = async (...args) => (await new Visitor(provider).open(pathOf(...args))).status;
  const [pushed, late] = [await push(), await push()];
  expect(await open(pushed, blog)).toBe(400);
  expect((await Promise.all([open(pushed), open(pushed)])).sort()).toEqual([200, 400]);
  provider.advance(90);
  expect((await new Visitor(provider).open(pathOf(late))).text).toContain('Push the request again');
});

test.each([
  [{ client_secret: undefined }, refusal(401, 'invalid_client')],
  [{ client_secret: 'wrong' }, refusal(401, 'invalid_client')],
  [{ redirect_uri: `${shop.redirect_uri}/` }, refusal(400, 'invalid_request', /redirect_uri.*not registered/)],
  [{ redirect_uri: undefined }, refusal(400, 'invalid_request', /missing.*redirect_uri/)],
  [{ scope: 'nothing' }, refusal(400, 'invalid_scope')],
  [{ request_uri: 'urn:any' }, refusal(400, 'invalid_request', /request_uri/)],
  [{ request: 'a.b.c' }, refusal(400, 'request_not_supported')],
  [{ client_id: 'shop-tv', client_secret: undefined }, refusal(400, 'unauthorized_client')],
])('a push with %j is refused to its caller', async (values, expected) => {
  expect(await push(values)).toMatchObject(expected);
});

test('a client that must push cannot start a login in any other way', async () => {
  const visitor = new Visitor(provider);
  const query = authorizePath({ state: 'kept' }).split('?')[1];
  const pages = [
    await visitor.open(`/ap/oa?${query}`),
    await visitor.open(`/ap/oa?${query}&request_uri=urn:other`),
    await visitor.open('/ap/oa', { method: 'POST', body: new URLSearchParams(query) }),
  ];
  for (const { answer } of pages)
    expect(answer).toMatchObject({
      error: 'invalid_request',
      error_description: expect.stringContaining('must push'),
      state: 'kept',
    });
  expect((await authorize(provider, {}, { client: blog })).answer).toHaveProperty('code');
});

test('the test kit answers a pushed request, and refuses one that should have been', async () => {
  const kit = await startKit({ seed });
  expect(await kit.signIn(pathOf(await push({}, shop, kit)))).toContain('code=');
  expect(await kit.signIn(authorizePath())).toContain('error=invalid_request');
});
