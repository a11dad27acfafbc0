import { once } from 'node:events';
import { request } from 'node:http';
import { text as readAll } from 'node:stream/consumers';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import {
  MAX_APPS_PER_COMPANY,
  MAX_COMPANIES_PER_USER,
  MAX_LOGO_BYTES,
  MAX_MEMBERS_PER_COMPANY,
} from '../../src/platform/limits.js';
import { openSettings, register, registered } from '../support/people/agents.js';
import { call, logIn, openAs, pat, profile, refusal, zoe } from '../support/people/flows.js';
import { ADMIN_KEY } from '../support/people/hand-off.js';
import { sharedProvider } from '../support/provider.js';
import { asCaller, callsTo } from './calling.js';

const provider = sharedProvider({ ...openSettings(), adminKey: ADMIN_KEY });
const { api, make, makeApp, makeClient } = callsTo(provider);
const statusesOf = async (calls) => (await Promise.all(calls)).map(({ status }) => status).sort();
const accountIdOf = async ({ email }) => (await api('GET', `/users?search=${email}`)).body.items[0].accountId;

describe('a company', () => {
  test('has members by address or id, who see it in the App Console until they are removed', async () => {
    const [patId, zoeId] = [await accountIdOf(pat), await accountIdOf(zoe)];
    const company = await make('companies', { name: ' Hooli ', members: ['ZOE@example.test'] });
    expect(company).toEqual({ id: expect.any(String), name: 'Hooli', members: [zoeId] });
    const { visitor, text } = await openAs(provider, zoe, '/console');
    expect(text).toContain('Hooli');

    expect((await api('POST', `${company.path}/members`, { accountId: patId })).body.members.sort()).toEqual(
      [patId, zoeId].sort(),
    );
    const changed = { id: company.id, name: 'Hooli XYZ', members: [patId] };
    expect((await api('PATCH', company.path, { name: 'Hooli XYZ', members: [patId] })).body).toEqual(changed);
    expect((await api('GET', '/companies')).body.items).toContainEqual(changed);
    expect((await visitor.open('/console')).text).not.toContain('Hooli');
    expect((await api('DELETE', `${company.path}/members/${patId}`)).status).toBe(204);
    expect((await api('DELETE', `${company.path}/members/${patId}`)).status).toBe(404);
  });

  test('takes no member by an address that is unknown or not confirmed', async () => {
    await make('users', { accountId: 'unsure', email: 'unsure@example.test' });
    const before = await provider.count('companies');
    for (const [member, cause] of [
      ['nobody@example.test', /members. No user has/],
      ['unsure@example.test', /members.*not confirmed/],
    ])
      expect(await api('POST', '/companies', { name: 'No', members: [member] })).toMatchObject(
        refusal(400, 'invalid_request', cause),
      );
    expect(await provider.count('companies')).toBe(before);
    expect((await make('companies', { name: 'Yes', members: ['unsure'] })).members).toEqual(['unsure']);
  });

  test('is deleted only once it has no applications', async () => {
    const app = await makeApp();
    const path = `/companies/${app.companyId}`;
    expect(await api('DELETE', path)).toMatchObject(refusal(409, 'conflict', /still has applications/));
    await api('DELETE', app.path);
    expect([(await api('DELETE', path)).status, (await api('GET', path)).status]).toEqual([204, 404]);
  });
});

describe('an application', () => {
  test("has the seed's defaults, keeps what a change leaves out, and takes null for the default", async () => {
    const app = await makeApp();
    expect(app).toEqual({
      id: expect.stringContaining('.application.'),
      companyId: expect.any(String),
      name: 'Reports',
      description: '',
      privacyUrl: 'https://reports.example.test/privacy',
      consentNote: '',
      scopes: [],
      firstParty: false,
      allowedGroups: [],
      rate: null,
      suspended: false,
      verified: false,
      selfRegistered: false,
      logoUrl: null,
      notices: null,
    });
    const set = {
      description: 'Sums',
      scopes: ['orders:read'],
      firstParty: true,
      allowedGroups: ['staff'],
      rate: 600,
      verified: true,
    };
    await api('PATCH', app.path, set);
    expect((await api('PATCH', app.path, { consentNote: 'Hello' })).body).toEqual({
      ...app,
      ...set,
      consentNote: 'Hello',
    });
    const cleared = Object.fromEntries([...Object.keys(set), 'consentNote'].map((name) => [name, null]));
    expect((await api('PATCH', app.path, { ...cleared, companyId: app.companyId })).body).toEqual(app);
    expect(await makeApp({ ...set, suspended: true })).toMatchObject({ ...set, suspended: true });
  });

  test.each([
    [{ name: ' ' }, /name/],
    [{ name: null }, /missing.*name/],
    [{ privacyUrl: 'javascript:alert(1)' }, /privacyUrl/],
    [{ scopes: ['no:such'] }, /scopes. You have no scope 'no:such'/],
    [{ scopes: ['a\u0000'] }, /scopes/],
    [{ rate: 0 }, /rate/],
    [{ rate: { toString: 1 } }, /rate/],
    [{ verified: { toString: 1 } }, /verified/],
    [{ companyId: 'a\u0000' }, /companyId/],
    [{ clients: [] }, /no field 'clients'/],
  ])('with %j is neither made nor changed', async (fields, cause) => {
    const app = await makeApp();
    const { companyId, name, privacyUrl } = app;
    const refused = refusal(400, 'invalid_request', cause);
    expect(await api('POST', '/applications', { companyId, name, privacyUrl, ...fields })).toMatchObject(refused);
    expect(await api('PATCH', app.path, { suspended: true, ...fields })).toMatchObject(refused);
    expect((await api('GET', `/applications?companyId=${companyId}`)).body.items).toEqual([app]);
  });

  test('loses its tokens while it is suspended, and for good when it is deleted', async () => {
    const client = await makeClient();
    const path = `/applications/${client.applicationId}`;
    const { access_token } = await logIn(provider, {}, { client: asCaller(client) });
    const worksAfter = async (...change) => {
      await api(...change);
      return (await profile(provider, access_token)).status === 200;
    };
    expect(await worksAfter('PATCH', path, { suspended: true })).toBe(false);
    expect(await worksAfter('PATCH', path, { suspended: false })).toBe(true);
    expect(await worksAfter('DELETE', path)).toBe(false);
    expect((await api('GET', client.path)).status).toBe(404);
  });

  test('leaves one audit event for each thing that changed, and none for a repeat', async () => {
    const app = await makeApp();
    for (const _time of [1, 2]) await api('PATCH', app.path, { name: 'Sums', verified: true, suspended: true });
    const subjects = (await api('GET', '/audit?event=admin-call&limit=4')).body.items.map(({ subject }) => subject);
    expect(subjects).toEqual([
      `apps suspend ${app.id}`,
      `apps mark ${app.id} {"verified":true}`,
      `apps update ${app.id} name`,
      `apps add ${app.id}`,
    ]);
  });
});

describe('a logo', () => {
  const picture = (side) => sharp({ create: { width: side, height: side, channels: 3, background: 'teal' } });
  const upload = (app, body) =>
    call(provider, `/admin/v1${app.path}/logo`, {
      method: 'PUT',
      body,
      headers: { authorization: `Bearer ${ADMIN_KEY}` },
    });

  test('may be larger than any other body, is served as a PNG, and can be removed', async () => {
    const app = await makeApp();
    const { logoUrl } = (await upload(app, await picture(400).png({ compressionLevel: 0 }).toBuffer())).body;
    expect((await fetch(logoUrl)).headers.get('content-type')).toBe('image/png');
    expect((await api('DELETE', `${app.path}/logo`)).status).toBe(204);
    expect([(await fetch(logoUrl)).status, (await api('GET', app.path)).body.logoUrl]).toEqual([404, null]);
  });

  test.each(['<svg/>', undefined])('that is %s is refused', async (body) => {
    expect(await upload(await makeApp(), body)).toMatchObject(refusal(400, 'invalid_request', /not a PNG/));
  });

  test('that is too large is refused before it is sent', async () => {
    const headers = { authorization: `Bearer ${ADMIN_KEY}`, 'content-length': MAX_LOGO_BYTES + 1 };
    const sending = request(`${provider.url}/admin/v1${(await makeApp()).path}/logo`, { method: 'PUT', headers });
    sending.flushHeaders();
    const [response] = await once(sending, 'response');
    expect([response.statusCode, await readAll(response)]).toEqual([
      413,
      expect.stringContaining(`${MAX_LOGO_BYTES} bytes`),
    ]);
    sending.destroy();
  });

  const elsewhere = { returnUrls: ['https://elsewhere.example.test/cb'] };
  test.each([
    ['a new logo', false, async (app) => upload(app, await picture(8).jpeg().toBuffer())],
    ['a new name', false, (app) => api('PATCH', app.path, { name: 'Bank' })],
    ['a new return host', false, (_app, client) => api('PATCH', client.path, elsewhere)],
    ['a client at a new host', false, (app) => makeClient({ applicationId: app.id, ...elsewhere })],
    ['a new name that is verified at once', true, (app) => api('PATCH', app.path, { name: 'Bank', verified: true })],
    ['a new description', true, (app) => api('PATCH', app.path, { description: 'More' })],
  ])('or another change: after %s, verified is %s', async (_change, verified, change) => {
    const app = await makeApp();
    const client = await makeClient({ applicationId: app.id });
    await api('PATCH', app.path, { verified: true });
    await change(app, client);
    expect((await api('GET', app.path)).body.verified).toBe(verified);
  });
});

describe('what registered itself', () => {
  test('can be marked and deleted, but keeps its own details', async () => {
    const { client_id } = await registered(provider);
    const client = (await api('GET', `/clients/${client_id}`)).body;
    const path = `/applications/${client.applicationId}`;
    const app = (await api('PATCH', path, { verified: true, rate: 60 })).body;
    expect([client.selfRegistered, app]).toMatchObject([true, { selfRegistered: true, verified: true, rate: 60 }]);
    for (const change of [
      ['PATCH', path, { name: 'Other' }],
      ['PATCH', `/clients/${client_id}`, { strict: true }],
      ['DELETE', `/clients/${client_id}`],
      ['POST', '/clients', { applicationId: app.id, type: 'device' }],
    ])
      expect(await api(...change)).toMatchObject(refusal(409, 'conflict', /registered itself/));
    await api('DELETE', path);
    expect((await api('GET', `/companies/${app.companyId}`)).status).toBe(404);
  });

  test('is suspended by its host', async () => {
    const metadata = { redirect_uris: ['https://bad.example.test/cb'] };
    await registered(provider, metadata);
    const path = '/suspended-hosts/bad.example.test';
    expect((await api('PUT', path)).body).toEqual({ affected: 1 });
    expect((await api('GET', '/suspended-hosts')).body.items).toMatchObject([{ id: 'bad.example.test' }]);
    expect((await register(provider, metadata)).status).toBe(400);
    expect((await api('DELETE', path)).body).toEqual({ affected: 1 });
    expect((await api('DELETE', path)).status).toBe(404);
    expect(await api('PUT', '/suspended-hosts/no%20host')).toMatchObject(refusal(400, 'invalid_request', /no host/));
  });
});

describe('among calls at the same time', () => {
  const times = (count, work) => Array.from({ length: count }, (_none, index) => work(index));

  test('a company gets no more applications than its limit', async () => {
    const { id: companyId } = await make('companies', { name: 'Full' });
    const fields = { companyId, name: 'One more', privacyUrl: 'https://example.test/privacy' };
    const statuses = await statusesOf(times(MAX_APPS_PER_COMPANY + 3, () => api('POST', '/applications', fields)));
    expect(statuses).toEqual([...Array(MAX_APPS_PER_COMPANY).fill(201), 409, 409, 409]);
  });

  test('a user joins no more companies than theirs', async () => {
    await make('users', { accountId: 'joiner' });
    const join = () => api('POST', '/companies', { name: 'Club', members: ['joiner'] });
    expect(await statusesOf(times(MAX_COMPANIES_PER_USER + 3, join))).toEqual([
      ...Array(MAX_COMPANIES_PER_USER).fill(201),
      409,
      409,
      409,
    ]);
  });

  test('a company gets no more members than its limit', async () => {
    const ids = times(MAX_MEMBERS_PER_COMPANY + 2, (index) => `member-${index}`);
    const users = ids.map((accountId) => ({ accountId }));
    for (const some of [users.slice(0, 3), users.slice(3)])
      await api('POST', '/user-imports', { users: some, allowNoPassword: true });
    const { path } = await make('companies', { name: 'Crowd', members: ids.slice(3) });
    expect(await statusesOf(users.slice(0, 3).map((user) => api('POST', `${path}/members`, user)))).toEqual([
      200, 409, 409,
    ]);
  });

  test('no change of an application undoes another, and none keeps a scope that is being deleted', async () => {
    const [app, scope] = [await makeApp(), await make('scopes', { name: 'brief', description: 'Gone soon' })];
    const changes = [{ name: 'New' }, { description: 'New' }, { consentNote: 'New' }];
    await Promise.all([
      ...[...changes, { scopes: ['brief'] }].map((change) => api('PATCH', app.path, change)),
      api('DELETE', scope.path),
    ]);
    expect((await api('GET', app.path)).body).toMatchObject(Object.assign({ scopes: [] }, ...changes));
  });
});
