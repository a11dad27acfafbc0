// What holds for a client that registered itself, whichever way it did.

import { describe, expect, test } from 'vitest';
import { succeed } from '../support/operator.js';
import {
  ask,
  connect,
  openSettings,
  register,
  registered,
  startDocumentHost,
  startOpen,
} from '../support/people/agents.js';
import { FILES, filesApi, introspect, ORDERS, seedWithApis } from '../support/people/apis.js';
import {
  authorizePath,
  DAY,
  exchange,
  openAs,
  pat,
  pkce,
  profile,
  refresh,
  rememberedVisitor,
} from '../support/people/flows.js';
import { begin, handOffSettings } from '../support/people/hand-off.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider({ ...openSettings(), brandName: 'Harbor' });
const WEB = { redirect_uris: ['https://agent.example.test/cb'] };
/** The error that its page links to, since none redirects by itself. */
function errorOn(page) {
  expect([page.status, page.location]).toEqual([400, undefined]);
  return new URL(page.dom.querySelector('main a').getAttribute('href')).searchParams.get('error');
}

test('the page says that it is not verified, who vouches for it, and where it returns to', async () => {
  const local = await ask(provider, {
    ...(await registered(provider)),
    redirect_uri: 'http://localhost:50123/callback',
  });
  expect(local.text).toMatch(
    /Scribe would like access.*No website vouches.*not verified.*returns to this computer.*Files.*Read your files.*localhost:50123/s,
  );
  const remote = await ask(provider, await registered(provider, WEB));
  expect(remote.text).toContain('You will return to agent.example.test');
  expect(remote.text).not.toContain('this computer');
  const disguised = await ask(provider, await registered(provider, { redirect_uris: ['app://bank.example.test/cb'] }));
  expect(disguised.text).not.toContain('bank.example');
});

test('it is always shown, even to a remembered user who has allowed it all, and whatever the operator marks', async () => {
  const [client, visitor] = [await registered(provider, WEB), await rememberedVisitor(provider)];
  await succeed(provider, 'apps', 'first-party', client.client_id);
  for (const params of [{}, { scope: 'openid', resource: undefined }]) {
    await connect(provider, client, params, visitor);
    for (const browser of [visitor, undefined])
      expect((await ask(provider, client, params, browser)).title).toBe('Scribe would like access');
    expect(errorOn(await ask(provider, client, { ...params, prompt: 'none' }, visitor))).toBe('consent_required');
  }
});

test.each([
  [{ code_challenge: undefined, code_challenge_method: undefined }, 'invalid_request'],
  [{ code_challenge_method: 'plain' }, 'invalid_request'],
  [{ response_type: 'token' }, undefined],
  [{ resource: ORDERS }, 'invalid_target'],
])('%j is refused, and does not redirect without a click', async (params, error) => {
  expect(errorOn(await ask(provider, await registered(provider, WEB), params)) ?? undefined).toBe(error);
});

test('neither a rejection by the site nor its own logout leads there without a click', async () => {
  const [client, visitor] = [await registered(provider, WEB), await rememberedVisitor(provider)];
  const { id_token } = await connect(provider, client, { scope: 'openid' }, visitor);
  const logout = await visitor.open(
    `/ap/logout?id_token_hint=${id_token}&post_logout_redirect_uri=${client.redirect_uri}`,
  );
  expect([logout.status, logout.location]).toEqual([200, undefined]);
  const own = await startOpen(handOffSettings);
  expect(errorOn(await (await begin(own, authorizePath(pkce().challenge, await registered(own, WEB)))).reject())).toBe(
    'access_denied',
  );
});

test("the user's own Cancel does redirect", async () => {
  expect((await (await ask(provider, await registered(provider))).press('Cancel')).answer.error).toBe('access_denied');
});

test.each([
  [{}, 'files:read files:write', FILES],
  [{ scope: 'claudeai files:index' }, 'files:read files:write', FILES],
  [{ scope: 'offline_access files:read orders:read', prompt: 'consent' }, 'offline_access files:read', FILES],
  [{ scope: 'files:write', resource: undefined }, 'files:write', FILES],
  [{ scope: 'profile orders:read', resource: undefined }, 'profile', undefined],
  [{ resource: undefined }, 'profile:user_id', undefined],
])('asking %j gives %s for %s', async (params, scope, aud) => {
  const client = await registered(provider);
  const first = await connect(provider, client, params);
  const { access_token } = (
    await refresh(
      provider,
      first.refresh_token,
      { scope: params.scope?.includes('orders:read') ? params.scope : undefined },
      client,
    )
  ).body;
  const seen = await introspect(provider, access_token, { client_id: client.client_id });
  expect([seen.scope, seen.aud]).toEqual([scope, aud]);
});

test('each registration knows the user by another id', async () => {
  const userIdOf = async () =>
    (await introspect(provider, (await connect(provider, await registered(provider))).access_token, filesApi)).sub;
  expect(new Set([await userIdOf(), await userIdOf(), undefined]).size).toBe(3);
});

test("its refresh tokens rotate, with the operator's grace", async () => {
  const own = await startOpen({ selfRegistrationGrace: '5m' });
  const client = await registered(own);
  const { refresh_token } = await connect(own, client);
  const statuses = [];
  for (const seconds of [0, 300, 1]) {
    own.advance(seconds);
    statuses.push((await refresh(own, refresh_token, {}, client)).status);
  }
  expect(statuses).toEqual([200, 200, 400]);
});

describe('a name', () => {
  const shownFor = async (client_name) =>
    (
      await new Visitor(provider).open(
        authorizePath(pkce().challenge, await registered(provider, { ...WEB, client_name })),
      )
    ).text;

  test.each([
    'Harbor',
    'HARBOR Support',
    'H a r b o r',
    'Hаrbоr',
    'Harb0r!',
    'Ｈａｒｂｏｒ',
    'Har\u200Dbor',
    'Härbor',
    'HarborAI',
    'Harborlogin',
    'ꓧꓮꓣꓐꓳꓣ',
    'ʜᴀʀʙᴏʀ',
    'Ħarbør',
    '🅷🅰🆁🅱🅾🆁',
    'acme-shop',
    'Acrne Shop (new)',
    'Scrіbe',
  ])('%j could pass for another, so it is not shown', async (name) => {
    expect(await shownFor(name)).toContain('to continue to Unnamed app');
  });

  test.each(['Arbor', 'Shop helper', 'Писарь', '書記 AI', '<b>Quill</b>'])('%j is shown as it is', async (name) => {
    expect(await shownFor(name)).toContain(`to continue to ${name}`);
  });
});

test('a document that the operator verifies loses its warning, until its name or hosts change', async () => {
  const [own, host] = [await startOpen(), await startDocumentHost(WEB)];
  const client = { ...host.clientAt(), redirect_uri: WEB.redirect_uris[0] };
  await connect(own, client);
  await succeed(own, 'apps', 'verify', client.client_id);
  own.advance(3600);
  expect((await ask(own, client)).text).toMatch(/^(?!.*not verified).*Scribe would like/s);
  expect((await ask(own, await registered(own))).title).toBe('Unnamed app would like access');
  host.document = { redirect_uris: [...WEB.redirect_uris, 'https://other.example.test/cb'] };
  own.advance(3600);
  expect((await ask(own, client)).text).toContain('not verified');
});

describe('its tokens and codes end', () => {
  test.each([
    ['when the user removes it', async (own) => (await openAs(own, pat, '/ap/adam')).press('Remove')],
    ['when it is suspended', (own, client) => succeed(own, 'apps', 'suspend', client.client_id)],
    ['when the host that it returns to is', (own) => succeed(own, 'apps', 'suspend-host', 'https://Example.test/')],
    ['when its API is closed to such clients', (own) => succeed(own, 'apis', 'add', FILES, '--no-self-registered')],
    ['when self-registration is closed', (own) => own.restartInPlace({ seed: seedWithApis() })],
  ])('%s', async (_name, end) => {
    const own = await startOpen();
    const client = await registered(own, WEB);
    const tokens = await connect(own, client);
    const { verifier, challenge } = pkce();
    const { code } = (await (await ask(own, client, challenge)).submit()).answer;
    expect((await openAs(own, pat, '/ap/adam')).text).toMatch(/Scribe.*Read your files/s);
    await end(own, client);
    expect(await introspect(own, tokens.access_token, filesApi)).toEqual({ active: false });
    for (const { status } of [
      await refresh(own, tokens.refresh_token, {}, client),
      await exchange(own, code, { code_verifier: verifier }, client),
    ])
      expect([400, 401]).toContain(status);
  });
});

test('a suspended host gets nothing new in, and resuming it leaves one that was suspended by itself', async () => {
  const [own, host] = [await startOpen(), await startDocumentHost()];
  const [good, bad] = [host.clientAt(), host.clientAt('/bad.json')];
  const { access_token } = await connect(own, good, { scope: 'profile' });
  await ask(own, bad);
  await succeed(own, 'apps', 'suspend', bad.client_id);
  for (const name of ['127.0.0.1', 'agent.example.test']) await succeed(own, 'apps', 'suspend-host', name);
  expect([(await profile(own, access_token)).status, (await register(own, WEB)).status]).toEqual([400, 400]);
  expect([(await ask(own, host.clientAt('/new.json'))).text, host.fetched.length]).toEqual([
    expect.stringContaining('suspended its host'),
    2,
  ]);

  await succeed(own, 'apps', 'resume-host', '127.0.0.1');
  expect((await profile(own, access_token)).status).toBe(200);
  own.advance(100 * DAY);
  await own.server.background.sweep.run();
  expect([(await ask(own, good)).status, (await ask(own, bad)).status]).toEqual([200, 400]);
});
