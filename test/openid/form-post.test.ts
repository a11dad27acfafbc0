import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { postedBy, seedOfAllKinds, spa, tool } from '../support/people/clients.js';
import { authorize, authorizePath, exchange, pat, pkce, shop } from '../support/people/flows.js';
import { verifyIdToken } from '../support/people/openid.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider({ seed: seedOfAllKinds() });
const STATE = `"><script>alert('é')</script>&`;
const byPost = { response_mode: 'form_post', scope: 'openid profile', nonce: 'once', state: STATE };
const posted = async (params, options) => postedBy(await authorize(provider, { ...byPost, ...params }, options));

test('a code is posted with its state and nothing of ours, from a page with a button', async () => {
  const page = await authorize(provider, byPost);
  expect(postedBy(page)).toEqual({
    to: shop.redirect_uri,
    method: 'post',
    fields: { code: expect.any(String), scope: 'openid profile', state: STATE, iss: provider.url },
  });
  expect([page.dom.querySelector('main form button').text, page.headers.get('cache-control')]).toEqual([
    'Continue',
    'no-store',
  ]);
  expect(page.html).not.toContain('<script>alert');
});

test('id_token gives an ID token with the profile, and no code or access token', async () => {
  const { id_token, ...others } = (await posted({ response_type: 'id_token' })).fields;
  expect(Object.keys(others).sort()).toEqual(['iss', 'scope', 'state']);
  const { payload } = await verifyIdToken(provider, id_token);
  expect(payload).toMatchObject({ nonce: 'once', email: pat.email, preferred_username: expect.any(String) });
  expect(payload).not.toHaveProperty('c_hash');
});

test.each(['code id_token', 'id_token code'])('%s ties the ID token to its code', async (response_type) => {
  const { code, id_token } = (await posted({ response_type })).fields;
  const { payload } = await verifyIdToken(provider, id_token);
  expect(payload.c_hash).toBe(createHash('sha256').update(code).digest().subarray(0, 16).toString('base64url'));
  const later = await verifyIdToken(provider, (await exchange(provider, code)).body.id_token);
  expect(later.payload).toMatchObject({ sub: payload.sub, nonce: 'once' });
});

test.each([
  [{ response_type: 'id_token', nonce: undefined }, 'invalid_request'],
  [{ response_type: 'code id_token', nonce: undefined }, 'invalid_request'],
  [{ response_type: 'id_token', scope: 'profile' }, 'invalid_scope'],
  [{ response_type: 'id_token token' }, 'unsupported_response_type'],
  [{ response_type: 'id_token', prompt: 'none' }, 'login_required'],
  [{ response_type: 'id_token', ...spa }, 'unauthorized_client'],
])('the error for %j is posted too', async (params, error) => {
  expect((await posted(params)).fields).toMatchObject({ error, state: STATE });
});

test('so is a cancellation', async () => {
  const page = await (await new Visitor(provider).open(authorizePath(byPost))).follow('Cancel');
  expect(postedBy(page).fields.error).toBe('access_denied');
});

test.each([
  ['token', 'query'],
  ['id_token', 'query'],
  ['code id_token', 'query'],
  ['id_token', 'fragment'],
  ['id_token', undefined],
])('%s by %s is refused, with nothing in the query', async (response_type, response_mode) => {
  const { location, answer } = await authorize(provider, { ...byPost, response_type, response_mode });
  expect([new URL(location).search, Object.keys(answer)[0]]).toEqual(['', 'error']);
});

test.each([
  ['query', '?'],
  ['fragment', '#'],
])('a code and an error come by %s when asked', async (response_mode, mark) => {
  expect((await authorize(provider, { response_mode })).location).toContain(`/cb${mark}code=`);
  expect((await authorize(provider, { response_mode, scope: 'nothing' })).location).toContain(`/cb${mark}error=`);
});

test("nothing is posted to an app's own scheme", async () => {
  const { location } = await authorize(
    provider,
    { ...byPost, ...pkce().challenge },
    { client: { ...tool, redirect_uri: 'tool://back' } },
  );
  expect(location).toMatch(/^tool:\/\/back\?error=invalid_request.*response_mode/);
});
