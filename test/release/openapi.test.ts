import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { grantTypeNames } from '../../src/oauth/grants/token-request.js';
import { ROOT } from '../support/command.js';
import { startKit } from '../support/kit.js';
import { authorizePath, basic, bearer, call, form, pkce, shop } from '../support/people/flows.js';
import { seedWith } from '../support/provider.js';
import { routesOfServer } from '../support/routes.js';
import { expectFits } from '../support/schemas.js';

const validator = new Validator();
// Through JSON, which writes YAML's aliases out.
const description = JSON.parse(
  JSON.stringify(parse(readFileSync(join(ROOT, 'docs/app-developers/openapi.yaml'), 'utf8'))),
);
const verdict = await validator.validate(description);
const operations = new Map(
  Object.entries(validator.resolveRefs().paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation]),
  ),
);

test('the description is valid OpenAPI, and names every endpoint and no other', async () => {
  expect(verdict).toEqual({ valid: true });
  expect([...operations.keys()].sort()).toEqual(
    (await routesOfServer()).endpoints.map((name) => name.replace(/:(\w+)/, '{$1}')).sort(),
  );
});

test('it names every grant type', () => {
  expect(description.components.schemas.TokenRequest.properties.grant_type.enum).toEqual(grantTypeNames);
});

test('real requests and answers fit it, and every answer that it names is met', async () => {
  const provider = await startKit({
    selfRegistration: 'open',
    seed: seedWith(({ web }) => Object.assign(web, { operatorApi: true })),
  });
  const met = new Set();

  async function check(name, status, { values, json, query, headers, clientId } = {}) {
    const [method, path] = name.replace('{clientId}', clientId).split(' ');
    const { requestBody, responses } = operations.get(name);
    const type = json ? 'application/json' : 'application/x-www-form-urlencoded';
    if (status === 200 && (values ?? json))
      expectFits(requestBody.content[type].schema, values ?? json, `The request to ${name}`);
    const body = json ? JSON.stringify(json) : values && form(values);
    const answer = await call(provider, query ? `${path}?${form(query)}` : path, {
      method,
      body,
      headers: { ...(body && { 'content-type': type }), ...headers },
    });

    expect(answer.status, name).toBe(status);
    const response = responses[status] ?? responses.default;
    if (response.content)
      expectFits(
        response.content[answer.headers.get('content-type').split(';')[0]].schema,
        answer.body,
        `${name} ${status}`,
      );
    for (const [header, { required, schema }] of Object.entries(response.headers ?? {}))
      if (required || answer.headers.has(header))
        expectFits(schema, answer.headers.get(header), `${header} of ${name}`);
    met.add(`${name} ${status in responses ? status : 'default'}`);
    return answer.body;
  }

  const TOKEN = 'POST /auth/o2/token';
  const asShop = basic(`${shop.client_id}:${shop.client_secret}`);
  const { verifier, challenge } = pkce();
  const back = new URL(
    await provider.signIn(provider.url + authorizePath({ scope: 'openid profile postal_code', ...challenge })),
  );
  const tokens = await check(TOKEN, 200, {
    values: { ...shop, grant_type: 'authorization_code', code: back.searchParams.get('code'), code_verifier: verifier },
  });
  await check(TOKEN, 200, {
    json: { grant_type: 'refresh_token', refresh_token: tokens.refresh_token, scope: 'profile' },
    headers: asShop,
  });
  const own = await check(TOKEN, 200, {
    values: { grant_type: 'client_credentials', scope: 'messaging:push' },
    headers: asShop,
  });

  await check('POST /auth/o2/par', 201, {
    values: { redirect_uri: shop.redirect_uri, response_type: 'code', scope: 'profile' },
    headers: asShop,
  });

  const metadata = { redirect_uris: ['http://localhost/callback'] };
  const { client_id: clientId, registration_access_token } = await check('POST /auth/o2/register', 201, {
    json: metadata,
  });
  for (const [method, status, json] of [
    ['GET', 200],
    ['PUT', 200, metadata],
    ['DELETE', 204],
  ]) {
    await check(`${method} /auth/o2/register/{clientId}`, 401, { clientId, json });
    await check(`${method} /auth/o2/register/{clientId}`, status, {
      clientId,
      json,
      ...bearer(registration_access_token),
    });
  }

  const asked = { client_id: 'shop-tv', scope: 'profile', response_type: 'device_code', scope_data: '{}' };
  const { device_code, user_code } = await check('POST /auth/o2/create/codepair', 200, { values: asked });
  await check(TOKEN, 400, { values: { grant_type: 'device_code', device_code, user_code } });
  await provider.approveDevice(user_code);
  await check(TOKEN, 200, {
    values: { grant_type: 'urn:ietf:params:oauth:grant-type:device_code', device_code, client_id: 'shop-tv' },
  });

  const { access_token } = tokens;
  const narrow = bearer(
    (await provider.issueTokens({ clientId: shop.client_id, scope: 'offline_access' })).access_token,
  );
  for (const name of ['GET /user/profile', 'GET /ap/user/profile', 'GET /auth/o2/tokeninfo']) {
    for (const way of [
      bearer(access_token),
      { headers: { 'x-amz-access-token': access_token } },
      { query: { access_token } },
    ])
      await check(name, 200, way);
    await check(name, 400, bearer('wrong'));
    if (name.endsWith('profile')) await check(name, 401, narrow);
  }
  for (const name of ['GET /auth/o2/userinfo', 'POST /auth/o2/userinfo']) {
    await check(name, 200, name.startsWith('GET') ? bearer(access_token) : { values: { access_token } });
    await check(name, 401, bearer('wrong'));
    await check(name, 403, narrow);
  }
  for (const token of [access_token, tokens.refresh_token, own.access_token, 'wrong'])
    await check('POST /auth/o2/introspect', 200, { values: { token }, headers: asShop });
  await check('POST /auth/o2/revoke', 200, { values: { token: access_token }, headers: asShop });
  await check('POST /auth/relyingPartyLogout', 200, { json: { token: access_token, token_type: 'bearer' } });

  for (const [name, { responses }] of operations) {
    if (/well-known|z$|doctor/.test(name)) await check(name, 200);
    if (name.startsWith('POST') && responses[400]) await check(name, 400, { values: {}, headers: asShop });
    if (name.startsWith('POST') && responses[401])
      await check(name, 401, { values: { grant_type: 'refresh_token', client_id: 'nobody' } });
    if (name.startsWith('POST')) await check(name, 413, { values: { long: 'x'.repeat(70_000) } });
    else if (responses.default) await check(name, 431, { query: { long: 'x'.repeat(40_000) } });
  }
  await provider.failNext('token', { status: 503, retryAfter: 5 });
  await check(TOKEN, 503);

  expect([...met].sort()).toEqual(
    [...operations]
      .flatMap(([name, { responses }]) => Object.keys(responses).map((status) => `${name} ${status}`))
      .sort(),
  );
});
