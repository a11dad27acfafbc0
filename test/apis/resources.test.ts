import { describe, expect, test } from 'vitest';
import { runFoyer } from '../support/command.js';
import { startKit } from '../support/kit.js';
import { succeed } from '../support/operator.js';
import { FILES, filesApi, introspect, ORDERS, ordersApi, pathFor, seedWithApis } from '../support/people/apis.js';
import {
  authorize,
  authorizePath,
  blog,
  codeFor,
  codePair,
  enterCode,
  exchange,
  logIn,
  openAs,
  pat,
  poll,
  post,
  profile,
  refresh,
  refusal,
  rememberedVisitor,
  shop,
  token,
} from '../support/people/flows.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider({ seed: seedWithApis() });
const BOTH = pathFor([ORDERS, FILES], { scope: 'openid orders:read files:read' });
const aimOf = async ({ access_token }, on = provider) => {
  const { aud, scope } = await introspect(on, access_token);
  return [aud, scope];
};
const clientToken = (values) => token(provider, { ...shop, grant_type: 'client_credentials', ...values });

test('every grant takes a resource, and with no scope is for those of its scopes that the client may have', async () => {
  const asked = { scope: undefined, resource: FILES };
  const pair = (await codePair(provider, asked)).body;
  const approval = await enterCode(provider, pair.user_code);
  expect(approval.text).toContain('For use with Files');
  await approval.press('Allow');
  const pushed = await post(provider, '/auth/o2/par', { ...shop, response_type: 'code', resource: FILES });
  const answers = [
    await logIn(provider, asked),
    await logIn(provider, `/ap/oa?client_id=shop-web&request_uri=${pushed.body.request_uri}`),
    (await authorize(provider, { ...asked, response_type: 'token' })).answer,
    (await poll(provider, pair, { resource: FILES })).body,
    (await clientToken(asked)).body,
  ];
  const seen = await Promise.all(answers.map(({ access_token }) => introspect(provider, access_token, filesApi)));
  expect(seen.map(({ aud, scope }) => `${aud} ${scope}`)).toEqual([
    ...Array(4).fill(`${FILES} files:read`),
    `${FILES} files:index`,
  ]);
});

test.each([
  ['HTTPS://Orders.Example.test/', ORDERS],
  ['https://orders.example.test:443', ORDERS],
  ['https://files.example.test/mcp', FILES],
])('%s is %s', async (resource, aud) => {
  const code = await codeFor(provider, { scope: undefined, resource });
  expect((await aimOf((await exchange(provider, code, { resource })).body))[0]).toBe(aud);
});

test.each([
  'https://files.example.test/MCP',
  'https://files.example.test/mcp//',
  'https://files.example.test',
  'orders',
  'http://orders.example.test',
])('%s is invalid_target, which names it', async (resource) => {
  const expected = { error: 'invalid_target', error_description: expect.stringContaining(`'${resource}'`) };
  expect((await authorize(provider, { resource })).answer).toMatchObject(expected);
  expect((await codePair(provider, { resource })).body).toMatchObject(expected);
  expect((await clientToken({ resource })).body).toMatchObject(expected);
});

test('so are one with a fragment, and one for which the application has no scope', async () => {
  expect((await authorize(provider, { resource: `${ORDERS}#part` })).answer.error).toBe('invalid_target');
  expect((await authorize(provider, { resource: FILES }, { client: blog })).answer.error_description).toContain(
    'not open to this client',
  );
});

test("a request with none of its API's scopes is refused before any page", async () => {
  expect((await authorize(provider, { scope: 'files:read', resource: ORDERS })).answer.error).toBe('invalid_scope');
});

test('while no API is defined, it is ignored', async () => {
  const plain = await startProvider();
  const tokens = (await exchange(plain, await codeFor(plain, { resource: ORDERS }), { resource: 'anything' })).body;
  expect(await aimOf(tokens, plain)).toEqual([undefined, 'profile']);
});

test('the consent page names the API, and is shown for a new one even where its scopes were allowed', async () => {
  const own = await startProvider({ seed: seedWithApis() });
  const visitor = await rememberedVisitor(own);
  await logIn(own, { scope: 'orders:read' }, { visitor });
  const path = (more) => authorizePath({ scope: 'orders:read', resource: ORDERS, ...more });
  expect((await visitor.open(path({ prompt: 'none' }))).answer.error).toBe('consent_required');
  const page = await openAs(own, pat, path());
  expect(page.text).toMatch(/would like access.*For use with Orders.*order history/s);
  await page.submit();
  expect((await visitor.open(path({ prompt: 'none' }))).answer).toHaveProperty('code');
});

describe('a login for two APIs', () => {
  test('gives a token for one at a time, with only its scopes, and a refresh keeps the last', async () => {
    let tokens = await logIn(provider, BOTH);
    const aims = [await aimOf(tokens)];
    for (const resource of [undefined, FILES, undefined, ORDERS]) {
      tokens = (await refresh(provider, tokens.refresh_token, { resource })).body;
      aims.push(await aimOf(tokens));
      expect([tokens.scope, typeof tokens.id_token]).toEqual([aims.at(-1)[1], 'string']);
    }
    const [orders, files] = [
      [ORDERS, 'openid orders:read'],
      [FILES, 'openid files:read'],
    ];
    expect(aims).toEqual([orders, orders, files, files, orders]);
  });

  test('gives no token for both, or with no scope', async () => {
    const { refresh_token } = await logIn(provider, BOTH);
    const both = `${new URLSearchParams({ ...shop, grant_type: 'refresh_token', refresh_token, resource: ORDERS })}&resource=${FILES}`;
    expect(
      (await (await fetch(`${provider.url}/auth/o2/token`, { method: 'POST', body: new URLSearchParams(both) })).json())
        .error,
    ).toBe('invalid_target');
    expect(await refresh(provider, refresh_token, { resource: FILES, scope: 'orders:read' })).toMatchObject(
      refusal(400, 'invalid_target'),
    );
  });
});

test.each([[ORDERS], [undefined]])(
  'a login for %s never widens to another API, and the refusal spends nothing',
  async (resource) => {
    const code = await codeFor(provider, { scope: 'orders:read files:read', resource });
    const wider = refusal(400, 'invalid_target', /was not granted/);
    expect(await exchange(provider, code, { resource: FILES })).toMatchObject(wider);
    const { refresh_token } = (await exchange(provider, code)).body;
    expect(await refresh(provider, refresh_token, { resource: FILES })).toMatchObject(wider);
  },
);

test("an API's clients introspect its access tokens, with the account id, and no others", async () => {
  const forOrders = await logIn(provider, { scope: undefined, resource: ORDERS });
  expect(await introspect(provider, forOrders.access_token, ordersApi)).toMatchObject({
    active: true,
    aud: ORDERS,
    account_id: 'pat-7',
  });
  expect(await introspect(provider, forOrders.access_token)).not.toHaveProperty('account_id');
  const others = [
    await introspect(provider, forOrders.access_token, filesApi),
    await introspect(provider, forOrders.refresh_token, ordersApi),
    await introspect(provider, (await logIn(provider, { scope: 'orders:read' })).access_token, ordersApi),
    await introspect(provider, (await clientToken({ resource: FILES })).body.access_token, ordersApi),
  ];
  expect(others).toEqual(Array(4).fill({ active: false }));
});

describe('commands', () => {
  const URL = 'https://new.example.test/v1';

  test('define, change and list an API, and one without scopes learns only who the user is', async () => {
    const own = await startProvider();
    await succeed(own, 'apis', 'add', URL, '--name', 'New', '--access-token-life', '5m', '--self-registered');
    const tokens = await logIn(own, { scope: undefined, resource: URL });
    expect([tokens.expires_in, await aimOf(tokens, own)]).toEqual([300, [URL, 'profile:user_id']]);
    await succeed(
      own,
      'apis',
      'add',
      `${URL}/`,
      '--scopes',
      'orders:read',
      '--clients',
      'blog-web',
      '--token-format',
      'jwt',
    );
    expect(JSON.parse(await succeed(own, 'apis', 'list', '--json'))).toEqual([
      {
        url: URL,
        name: 'New',
        scopes: ['orders:read'],
        tokenFormat: 'jwt',
        accessTokenLife: '5m',
        selfRegistered: true,
        revealAccountId: false,
        clients: ['blog-web'],
      },
    ]);
    expect((await runFoyer(['scopes', 'remove', 'orders:read', '--yes', ...own.flags])).stderr).toContain(
      'only scope of the API',
    );
  });

  test.each([
    [['localhost:3000', '--name', 'A'], /whole URL/],
    [[URL], /--name/],
    [[URL, '--name', 'A', '--scopes', 'nothing'], /--scopes.*no scope "nothing"/],
    [[URL, '--name', 'A', '--clients', 'shop-tv'], /--clients.*No web client/],
  ])('refuse %j', async (args, message) => {
    expect((await runFoyer(['apis', 'add', ...args, ...provider.flags])).stderr).toMatch(message);
  });

  test('end the tokens and codes of an API that is removed, for good, and take a scope out of them', async () => {
    const own = await startProvider({ seed: seedWithApis() });
    const asked = { scope: 'profile orders:read', resource: ORDERS };
    const [tokens, code] = [await logIn(own, asked), await codeFor(own, asked)];
    const ofClient = (await token(own, { ...shop, grant_type: 'client_credentials', resource: ORDERS })).body;
    await succeed(own, 'apis', 'add', ORDERS, '--scopes', 'messaging:push');
    expect(await aimOf(tokens, own)).toEqual([ORDERS, 'profile']);

    await succeed(own, 'apis', 'remove', ORDERS, '--yes');
    await own.restart({ seed: seedWithApis() });
    expect(await succeed(own, 'apis', 'list')).not.toContain(ORDERS);
    await succeed(own, 'apis', 'add', ORDERS, '--name', 'Orders');
    const statuses = [
      await profile(own, tokens.access_token),
      await refresh(own, tokens.refresh_token),
      await exchange(own, code),
    ];
    expect(statuses.map(({ status }) => status)).toEqual([400, 400, 400]);
    expect(await introspect(own, ofClient.access_token)).toEqual({ active: false });
  });
});

test.each([
  [({ orders }) => Object.assign(orders, { url: 'orders.example.test' }), /apis\[0\].url: Use a whole URL/],
  [({ files }) => Object.assign(files, { url: `${ORDERS}/` }), /apis\[1\].url: This repeats/],
  [({ orders }) => orders.scopes.push('profile'), /apis\[0\].scopes\[2\]: No scope of yours/],
  [({ orders }) => orders.clients.push('shop-spa'), /apis\[0\].clients\[1\]: No web client/],
])('a mistake in a seeded API is named by its place: %#', async (spoil, message) => {
  await expect(startProvider({ seed: seedWithApis(spoil) })).rejects.toThrow(message);
});

test('the test kit issues tokens for an API, and signs in for one', async () => {
  const kit = await startKit({ seed: seedWithApis() });
  expect(await aimOf(await kit.issueTokens({ clientId: 'shop-web', resource: FILES }), kit)).toEqual([
    FILES,
    'files:read',
  ]);
  expect(await kit.signIn(authorizePath({ scope: 'openid', resource: FILES }))).toContain('code=');
});
