import { describe, expect, test } from 'vitest';
import { seedWithApis } from '../support/people/apis.js';
import { authorizePath, logIn, pat, refusal } from '../support/people/flows.js';
import { ADMIN_KEY } from '../support/people/hand-off.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider } from '../support/provider.js';
import { callsTo } from './calling.js';

const provider = sharedProvider({ adminKey: ADMIN_KEY, seed: seedWithApis() });
const { api, make, makeApp, makeClient } = callsTo(provider);

const fieldsOf = {
  scopes: (word) => ({ name: `${word}/all:read`, description: 'See it all' }),
  apis: (word) => ({ url: `https://${word}.example.test/mcp`, name: 'Tools' }),
  providers: (word) => ({
    id: word,
    name: 'Corp',
    issuer: `https://${word}.example.test`,
    clientId: 'foyer',
    clientSecret: 'hush-hush',
  }),
};
const makers = {
  companies: () => make('companies', { name: 'Initech' }),
  applications: () => makeApp(),
  clients: () => makeClient({ type: 'device' }),
  ...Object.fromEntries(Object.entries(fieldsOf).map(([name, fields]) => [name, (word) => make(name, fields(word))])),
};

const everyKind = {
  ...makers,
  'web clients': () => makeClient({ accessTokenLife: '15m' }),
  users: () => make('users', { name: 'Milton', email: 'milton@example.test', claims: { plan: 'gold' } }),
};

test.each(Object.keys(everyKind))('all that was read of one of the %s can be sent back', async (kind) => {
  const { path } = await everyKind[kind]('echo');
  const { body } = await api('GET', path);
  const field = { scopes: 'description', clients: 'strict', 'web clients': 'strict' }[kind] ?? 'name';
  const changed = { ...body, [field]: field === 'strict' || 'Renamed' };
  const answer = await api('PATCH', path, changed);
  expect([answer.status, answer.body]).toEqual([200, changed]);

  const id = kind === 'users' ? 'accountId' : 'id';
  expect(await api('PATCH', path, { ...body, [id]: 'other' })).toMatchObject(
    refusal(400, 'invalid_request', /cannot change/),
  );
  expect(await api('PATCH', path, { ...body, colour: 'red' })).toMatchObject(
    refusal(400, 'invalid_request', /no field 'colour'/),
  );
  expect((await api('GET', path)).body).toEqual(changed);
  await api('DELETE', path);
});

test.each(['GET', 'POST', 'DELETE'])('%s with a slash and no id says so', async (method) => {
  expect(await api(method, '/companies/')).toMatchObject(refusal(404, 'not_found', /no id after it/));
});

describe.each(Object.keys(makers))('%s', (collection) => {
  test('are listed by keyset: a deletion between two pages hides none and repeats none', async () => {
    const made = [];
    for (const word of ['Beta', 'alpha', 'gam-ma']) made.push(await makers[collection](word));
    const whole = (await api('GET', `/${collection}?limit=1000`)).body;
    expect(whole).toEqual({ items: expect.arrayContaining(made), nextCursor: null });
    const seen = [];
    for (let cursor = ''; cursor !== null; ) {
      const { items, nextCursor } = (await api('GET', `/${collection}?limit=2&cursor=${cursor}`)).body;
      seen.push(...items);
      cursor = nextCursor;
      for (const { id, path } of made)
        if (items.some((item) => item.id === id)) expect((await api('DELETE', path)).status).toBe(204);
    }
    expect(seen).toEqual(whole.items);
  });

  test('refuse a bad query, and have nothing at an unknown id', async () => {
    for (const query of ['limit=0', 'limit=1001', 'cursor=AA', 'cursor=%25', 'page=2'])
      expect(await api('GET', `/${collection}?${query}`)).toMatchObject(
        refusal(400, 'invalid_request', new RegExp(query.split('=')[0])),
      );
    for (const id of ['none', 'a%00b'])
      for (const [method, body] of [['GET'], ['PATCH', {}], ['DELETE']])
        expect(await api(method, `/${collection}/${id}`, body)).toMatchObject(
          refusal(404, 'not_found', /^(?!.*foyer )/),
        );
  });
});

test.each(Object.keys(fieldsOf))('of several %s with one name, one is made', async (collection) => {
  const answers = await Promise.all([1, 2, 3].map(() => api('POST', `/${collection}`, fieldsOf[collection]('twice'))));
  expect(answers.map(({ status }) => status).sort()).toEqual([201, 409, 409]);
});

test('a scope is changed in part, and is taken from apps when it is deleted, unless an API needs it', async () => {
  const scope = await make('scopes', { name: 'plan', description: 'See your plan', claims: ['plan'] });
  expect(scope).toEqual({
    id: 'plan',
    name: 'plan',
    description: 'See your plan',
    descriptions: {},
    subject: 'user',
    claims: ['plan'],
  });
  expect((await api('PATCH', scope.path, { subject: 'client' })).body).toEqual({ ...scope, subject: 'client' });
  for (const change of [{ name: 'other' }, { name: 'profile' }, { claims: ['email'] }, { description: '' }])
    expect(await api('PATCH', scope.path, change)).toMatchObject(
      refusal(400, 'invalid_request', new RegExp(`: ${Object.keys(change)}. `)),
    );

  const [app, own] = [
    await makeApp({ scopes: ['plan', 'profile'] }),
    await make('apis', { ...fieldsOf.apis('plans'), scopes: ['plan'] }),
  ];
  expect(await api('DELETE', scope.path)).toMatchObject(refusal(409, 'conflict', /only scope/));
  expect((await api('GET', app.path)).body.scopes).toEqual(['plan']);
  for (const { path } of [own, scope]) await api('DELETE', path);
  expect((await api('GET', app.path)).body.scopes).toEqual([]);
});

test('an API goes by its id or its URL, and names only what exists', async () => {
  const own = await make('apis', { ...fieldsOf.apis('own'), tokenFormat: 'jwt' });
  const changes = { accessTokenLife: 300, clients: ['shop-web'], scopes: ['orders:read'] };
  expect((await api('PATCH', `/apis/${encodeURIComponent(own.url)}`, changes)).body).toEqual({ ...own, ...changes });
  for (const change of [
    { url: 'https://other.example.test' },
    { accessTokenLife: 1 },
    { clients: ['shop-tv'] },
    { scopes: ['none'] },
  ])
    expect(await api('PATCH', own.path, change)).toMatchObject(
      refusal(400, 'invalid_request', new RegExp(`: ${Object.keys(change)}. `)),
    );
});

test('a provider has its button at once, and no answer has its secret', async () => {
  const corp = await make('providers', { ...fieldsOf.providers('button'), name: 'Button Corp', accountIdClaim: 'oid' });
  const signIn = async () => (await new Visitor(provider).open(authorizePath())).text;
  expect(await signIn()).toContain('Continue with Button Corp');
  expect((await api('PATCH', corp.path, { accountIdClaim: null })).body).toEqual({ ...corp, accountIdClaim: null });
  expect(JSON.stringify([corp, await api('GET', '/providers'), await api('GET', '/audit')])).not.toContain('hush-hush');
  await api('DELETE', corp.path);
  expect(await signIn()).not.toContain('Button Corp');
});

test('the audit record is filtered and paged, and cannot be changed', async () => {
  provider.advance(60);
  const since = new Date(provider.now).toISOString();
  await logIn(provider);
  const eventsAt = async (query) => (await api('GET', `/audit?${query}`)).body;
  const first = await eventsAt(`user=${pat.email}&since=${since}&limit=1`);
  const second = await eventsAt(`user=${pat.email}&since=${since}&limit=1&cursor=${first.nextCursor}`);
  expect([...first.items, ...second.items]).toMatchObject([
    { event: 'app-connected', at: since, email: pat.email },
    { event: 'signed-in' },
  ]);
  expect((await eventsAt(`event=signed-in&until=${since}`)).items).toEqual([]);
  for (const query of ['event=none', 'since=2026-02-31', 'cursor=x', 'user=nobody@example.test', 'user=%00'])
    expect(await api('GET', `/audit?${query}`)).toMatchObject(
      refusal(400, 'invalid_request', new RegExp(query.split('=')[0])),
    );
  for (const method of ['POST', 'DELETE']) expect((await api(method, '/audit', {})).status).toBe(405);
});

test('so can an application that has no privacy URL', async () => {
  const { id, path } = await makeApp();
  await provider.sql("update applications set privacy_url = '' where id = ?", id);
  const { body } = await api('GET', path);
  expect((await api('PATCH', path, { ...body, rate: 60 })).body).toEqual({ ...body, rate: 60 });
});
