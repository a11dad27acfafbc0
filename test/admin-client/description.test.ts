import { startReceiver } from '../support/servers/receiver.js';

// The library and the OpenAPI document come from one schema. Here each is held to the server, and to the other.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Validator } from '@seriousme/openapi-schema-validator';
import { createAdminClient } from 'foyer-login/admin';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { adminLibrary } from '../../scripts/admin-library.js';
import { corp } from '../admin/calling.js';
import { ROOT } from '../support/command.js';
import { authorizePath, logIn, profile } from '../support/people/flows.js';
import { ADMIN_KEY, admin, LOGIN_URL } from '../support/people/hand-off.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider, startProvider } from '../support/provider.js';
import { expectFits } from '../support/schemas.js';

const provider = sharedProvider({ adminKey: ADMIN_KEY });

test.each(Object.entries(adminLibrary()))('%s is what "npm run generate" writes', (path, text) => {
  const withoutLayout = (source) => source.replace(/[\s,;|]/g, '').replaceAll('"', "'");
  expect(withoutLayout(readFileSync(join(ROOT, path), 'utf8'))).toBe(withoutLayout(text));
});

/** A `fetch` that holds each request and answer to the document, and crosses off the operations that succeed. */
async function watch() {
  const validator = new Validator();
  expect(await validator.validate((await admin(provider, 'GET', '/openapi.json')).body)).toEqual({ valid: true });
  const operations = Object.entries(validator.resolveRefs().paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      pattern: new RegExp(`^${method.toUpperCase()} ${path.replace(/\{\w+\}/g, '[^/]+')}$`),
    })),
  );
  const unmet = new Set(operations.map(({ operationId }) => operationId));
  const misfits = [];
  async function check(url, init, response) {
    const { pathname, searchParams } = new URL(url);
    const { operationId, parameters, requestBody, responses } = operations.find(({ pattern }) =>
      pattern.test(`${init.method} ${pathname}`),
    );
    expect(parameters.map(({ name }) => name)).toEqual(expect.arrayContaining([...searchParams.keys()]));
    if (response.ok && typeof init.body === 'string')
      expectFits(
        requestBody.content['application/json'].schema,
        JSON.parse(init.body),
        `The request to ${operationId}`,
      );
    const schema = responses[response.status].content?.['application/json'].schema;
    if (schema) expectFits(schema, await response.json(), operationId);
    if (response.ok) unmet.delete(operationId);
  }
  async function watched(url, init) {
    const response = await fetch(url, init);
    await check(url, init, response.clone()).catch((error) => misfits.push(error.message));
    return response;
  }
  return {
    unmet,
    misfits,
    clientOf: ({ url }) => createAdminClient({ url, key: ADMIN_KEY, fetch: watched, timeoutMs: 60_000 }),
  };
}

test('every method of the library works, and every request and answer fits the document', async () => {
  const { unmet, misfits, clientOf } = await watch();
  const foyer = clientOf(provider);
  const methods = Object.entries(foyer).flatMap(([group, calls]) =>
    Object.keys(calls).map((name) => `${group}.${name}`),
  );
  expect(methods.filter((name) => !name.endsWith('All'))).toEqual(expect.arrayContaining([...unmet]));

  const site = await startProvider({ adminKey: ADMIN_KEY, loginUrl: LOGIN_URL });
  const { loginRequests } = clientOf(site);
  const begin = async () =>
    new URL((await new Visitor(site).open(authorizePath())).location).searchParams.get('login_request');
  await loginRequests.get(await begin());
  await loginRequests.reject(await begin());
  await loginRequests.accept(await begin(), {
    accountId: 7n,
    authTime: new Date(site.now),
    amr: ['pwd'],
    claims: { a: 1 },
  });

  const { users, companies, applications, clients, suspendedHosts, signingKeys } = foyer;
  const user = { email: 'ada@example.test', password: 'walnut ladder sings twice' };
  await users.create({ accountId: 7, name: 'Ada', emailVerified: true, ...user });
  await logIn(provider, {}, { user });
  await users.removeApp(7, (await users.apps(7)).items[0].applicationId);
  for (const help of [
    'get',
    'signOut',
    'signInLink',
    'resetSecondFactor',
    'resetPassword',
    'sendResetLink',
    'waits',
    'liftWaits',
  ])
    await users[help](7);
  await users.update(7, { consoleAllowed: true, postalCode: null });
  await users.list({ search: 'ada' });
  await users.import({ users: [{ accountId: 8 }, {}], allowNoPassword: true });

  const company = await companies.create({ name: 'Initech', members: [user.email] });
  await companies.removeMember(company.id, 7);
  await companies.addMember(company.id, { accountId: 7 });
  const app = await applications.create({
    companyId: company.id,
    name: 'Reports',
    privacyUrl: 'https://example.test/p',
  });
  const logo = await sharp({ create: { width: 8, height: 8, channels: 3, background: 'teal' } })
    .png()
    .toBuffer();
  for (const image of [logo, new Blob([logo])])
    expect((await applications.setLogo(app.id, image)).logoUrl).toContain(app.id);
  await applications.removeLogo(app.id);
  const web = await clients.create({ applicationId: app.id, type: 'web', accessTokenLife: '15m' });
  for (const type of ['browser', 'native']) await clients.create({ applicationId: app.id, type });
  await clients.rotateSecret(web.id, { keepOldDays: 1 });
  await clients.endOldSecret(web.id);
  await clients.apiKey('shop-ios');
  await suspendedHosts.suspend('bad.example.test');
  await suspendedHosts.list();
  await suspendedHosts.resume('bad.example.test');

  const { noticeEndpoints } = foyer;
  const receiver = await startReceiver();
  const own = await noticeEndpoints.create({ url: receiver.url });
  await noticeEndpoints.rotateSecret(own.id);
  await noticeEndpoints.switchOn(own.id);
  await noticeEndpoints.sendTest(own.id);
  for await (const { id } of noticeEndpoints.deliveriesAll(own.id)) await noticeEndpoints.sendAgain(own.id, id);

  for (const [group, { id }, changes] of [
    ['noticeEndpoints', own, { url: `${receiver.url}/moved` }],
    ['providers', await foyer.providers.create(corp), { name: 'Renamed' }],
    ['apis', await foyer.apis.create({ url: 'https://api.example.test', name: 'Own' }), { accessTokenLife: 300 }],
    ['scopes', await foyer.scopes.create({ name: 'a/b', description: 'See it' }), { claims: ['plan'] }],
    ['clients', web, { accessTokenLife: null, origins: ['https://example.test'] }],
    ['applications', app, { rate: 60, verified: true }],
    ['companies', company, { name: 'Renamed' }],
  ]) {
    expect(await foyer[group].update(id, changes)).toMatchObject(changes);
    const all = [];
    for await (const item of foyer[group].listAll({ limit: 2 })) all.push(item);
    expect(all).toContainEqual(await foyer[group].get(id));
    await foyer[group].delete(id);
    await expect(foyer[group].get(id)).rejects.toMatchObject({ code: 'not_found', status: 404 });
  }
  await users.delete(7);
  expect((await foyer.audit.list({ event: 'account-deleted' })).items).toHaveLength(1);

  const { access_token } = await logIn(provider);
  const leaked = (await signingKeys.list()).items.find(({ signs }) => signs === 'jwts');
  await expect(foyer.tokens.revoke({})).rejects.toMatchObject({ status: 400 });
  // Each waits for other nodes to learn of it, so they wait together.
  await Promise.all([signingKeys.rotate(), signingKeys.retire(leaked.id), foyer.tokens.revoke({ all: true })]);
  expect((await signingKeys.list()).items.map(({ id }) => id)).not.toContain(leaked.id);
  expect((await profile(provider, access_token)).status).toBe(400);

  expect({ misfits, unmet: [...unmet] }).toEqual({ misfits: [], unmet: [] });
});
