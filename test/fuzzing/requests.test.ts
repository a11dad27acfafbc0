import { KeyObject, sign } from 'node:crypto';
import fc from 'fast-check';
import { expect } from 'vitest';
import { OAuthError } from '../../src/oauth/errors.js';
import { readProof } from '../../src/oauth/tokens/dpop.js';
import { readToken } from '../../src/oauth/tokens/tokens.js';
import { FILES, newDpopKey, pathFor, seedWithApis } from '../support/people/apis.js';
import { authorizePath, call, form, logIn, pkce, shop } from '../support/people/flows.js';
import { ADMIN_KEY } from '../support/people/hand-off.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider } from '../support/provider.js';
import { expectValueOr, fuzz, spoiltBytes, spoiltJson, spoiltText } from './spoiling.js';

const provider = sharedProvider({ seed: seedWithApis(), selfRegistration: 'open', adminKey: ADMIN_KEY });

/** Any answer but a fault of ours, and a refusal says why. */
async function expectAnswer(sending) {
  const { status, body } = await sending;
  expect(status, JSON.stringify(body)).toBeLessThan(500);
  if (status >= 400) expect(body.error_description).toMatch(/^.{10,2000}$/s);
}

const sent = (path, type, body, headers) =>
  call(provider, path, { method: 'POST', body, headers: { 'content-type': type, ...headers } });

fuzz(
  'tokens',
  150,
  async () => {
    const { access_token, refresh_token } = await logIn(provider);
    const jwt = (await logIn(provider, pathFor([FILES], { scope: 'files:read' }))).access_token;
    const originals = [access_token, refresh_token, jwt];
    return fc.oneof(...originals.map(spoiltText)).filter((text) => !originals.includes(text));
  },
  async (text) => expect(await readToken(provider.server.deps, text)).toBeUndefined(),
);

fuzz(
  'forms and JSON at the token endpoint',
  150,
  async () => {
    const { refresh_token } = await logIn(provider);
    const values = { ...shop, grant_type: 'refresh_token', refresh_token, scope: 'profile', resource: FILES };
    return fc.oneof(
      fc.tuple(fc.constant('application/x-www-form-urlencoded'), spoiltBytes(String(form(values)))),
      fc.tuple(fc.constant('application/json'), fc.oneof(spoiltBytes(JSON.stringify(values)), spoiltJson(values))),
    );
  },
  ([type, body]) => expectAnswer(sent('/auth/o2/token', type, body)),
);

let made = 0;

fuzz(
  "the admin API's bodies",
  100,
  () => {
    const user = {
      name: 'Ada',
      email: 'ada@example.test',
      emailVerified: true,
      language: 'de',
      picture: 'https://example.test/a',
      claims: { groups: ['a'] },
    };
    return fc.oneof(spoiltJson(user), spoiltBytes(JSON.stringify(user)));
  },
  (body) => expectAnswer(sent('/admin/v1/users', 'application/json', body, { authorization: `Bearer ${ADMIN_KEY}` })),
);

fuzz(
  'client metadata',
  150,
  async () => {
    const metadata = {
      client_name: 'Agent',
      redirect_uris: ['http://127.0.0.1:9/cb', 'agent://done'],
      post_logout_redirect_uris: ['https://agent.example.test/bye'],
      grant_types: ['authorization_code', 'refresh_token'],
      response_types: ['code'],
      token_endpoint_auth_method: 'private_key_jwt',
      scope: 'profile files:read',
      policy_uri: 'https://agent.example.test/privacy',
      jwks: { keys: [(await newDpopKey()).jwk] },
    };
    return fc.oneof(spoiltJson(metadata), spoiltBytes(JSON.stringify(metadata)));
  },
  (body) =>
    expectAnswer(sent('/auth/o2/register', 'application/json', body, { 'x-forwarded-for': `10.0.${++made % 250}.1` })),
);

fuzz(
  'DPoP proofs, also with a good signature',
  150,
  async () => {
    const { jwk, privateKey, headers } = await newDpopKey();
    const parts = {
      header: { alg: 'ES256', typ: 'dpop+jwt', jwk },
      claims: { jti: 'a', htm: 'GET', htu: provider.url, iat: Math.floor(provider.now / 1000), exp: 4e9 },
    };
    const signed = (json) => {
      const { header, claims } = JSON.parse(json);
      const text = [header, claims]
        .map((part) => Buffer.from(JSON.stringify(part ?? '')).toString('base64url'))
        .join('.');
      return `${text}.${sign('sha256', Buffer.from(text), { key: KeyObject.from(privateKey), dsaEncoding: 'ieee-p1363' }).toString('base64url')}`;
    };
    return fc.oneof(spoiltJson(parts).map(signed), spoiltText((await headers(provider)).dpop));
  },
  (text) =>
    expectValueOr(OAuthError, async () =>
      (await readProof(provider.server.deps, { text, method: 'GET', url: `${provider.url}/` })).spend(),
    ),
);

fuzz(
  'authorization requests, and the signed journeys that carry them on',
  150,
  async () => {
    const scope_data = JSON.stringify({ postal_code: { essential: false } });
    const path = authorizePath({
      scope: 'openid profile postal_code',
      scope_data,
      state: 's',
      nonce: 'n',
      max_age: '9',
      ui_locales: 'de-AT',
      ...pkce().challenge,
    });
    const action = (await new Visitor(provider).open(path)).dom.querySelector('main form').getAttribute('action');
    return fc.oneof(
      ...[path, action]
        .map((whole) => whole.split('?'))
        .map(([page, query]) => spoiltText(query).map((text) => `${page}?${text}`)),
    );
  },
  async (path) => {
    const response = await fetch(provider.url + path.slice(0, 8000), { redirect: 'manual' });
    await response.arrayBuffer();
    expect([200, 302, 400, 431]).toContain(response.status);
    expect(response.headers.get('location') ?? '').not.toContain('server_error');
  },
);
