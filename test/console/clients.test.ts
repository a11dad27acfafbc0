import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { decodeJwt } from 'jose';
import { describe, expect, test } from 'vitest';
import { PATH_WITH_CURL } from '../support/command.js';
import { factsOf, openShop, problemsOf } from '../support/people/console.js';
import {
  authorizePath,
  DAY,
  logIn,
  logInWithPkce,
  pat,
  post,
  profile,
  refresh,
  shop,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, startProvider } from '../support/provider.js';

const secretOn = (page) => page.dom.querySelector('.copyable code').text;

/** Adds a client, and returns the page cut down to that client. */
async function addClient(provider, kind, values) {
  provider.advance(1);
  const page = await (await (await openShop(provider)).follow(`${kind} client`)).press('Save', values);
  return Object.assign(page, { dom: page.dom.querySelector(new URL(page.url).hash) });
}

test('a web client gets an id and a secret, has its pasted values tidied, and logs in', async () => {
  const provider = await startProvider();
  const card = await addClient(provider, 'web', {
    origins: [' https://WWW.App.test:443/ ', '', 'https://www.app.test'],
    returnUrls: [' https://app.test/CB/ '],
  });
  expect([
    ...factsOf(card, 'Allowed JavaScript Origins'),
    ...factsOf(card, 'Allowed Return URLs'),
    ...factsOf(card, 'Browser app'),
  ]).toEqual(['https://www.app.test', 'https://app.test/CB/', 'Off']);
  const client = {
    client_id: factsOf(card, 'Client ID')[0],
    client_secret: secretOn(await card.follow('Show Secret')),
    redirect_uri: 'https://app.test/CB/',
  };
  expect(`${client.client_id} ${client.client_secret}`).toMatch(
    /^amzn1\.application-oa2-client\.[0-9a-f]{32} [0-9a-f]{64}$/,
  );
  expect(card.html).not.toContain(client.client_secret);
  expect((await profile(provider, (await logIn(provider, {}, { client })).access_token)).body.email).toBe(pat.email);
  expect(
    card.dom
      .querySelectorAll('details code')
      .map((code) => code.text.includes(provider.url) && code.text.includes(client.client_id)),
  ).toEqual([true, true]);
});

test('each bad value is refused beside its own input, and all are kept', async () => {
  const form = await (await openShop(await startProvider())).follow('Add a web client');
  const values = {
    origins: ['https://ok.test', 'https://app.test/path'],
    returnUrls: ['http://app.test/cb', 'javascript:alert(1)', 'https://app.test/a b'],
  };
  const page = await form.press('Save', values);
  expect(problemsOf(page).map((problem) => problem.slice(0, 14))).toEqual([
    'An origin is o',
    'Use https://. ',
    'This is not a ',
    'Percent-encode',
  ]);
  expect(page.dom.querySelectorAll('fieldset input[type=text]').map((input) => input.getAttribute('value'))).toEqual([
    ...Object.values(values).flat(),
    '',
  ]);
  const tooMany = Array.from({ length: 26 }, (_, index) => `https://app.test/${index}`);
  expect(problemsOf(await form.press('Save', { returnUrls: tooMany }))).toEqual([
    expect.stringContaining('at most 25'),
  ]);
});

test('"Add Another" works without JavaScript, and saves nothing', async () => {
  const provider = await startProvider();
  const page = await (await (await openShop(provider)).follow('Add a web client')).press('Add Another', {
    origins: 'https://one.test',
  });
  expect(page.dom.querySelectorAll('[name=origins]').map((input) => input.getAttribute('value') ?? '')).toEqual([
    'https://one.test',
    '',
  ]);
  expect(await provider.count('clients')).toBe(6);
});

test('an edit and a deletion count on the next request, and no form makes a client the operator’s API', async () => {
  const provider = await startProvider();
  const tokens = await logIn(provider);
  const settings = await openShop(provider);
  await (await settings.follow('Edit shop-web')).press('Save', {
    returnUrls: 'https://moved.test/cb',
    implicit: null,
    operatorApi: 'on',
  });
  const open = (params) => new Visitor(provider).open(authorizePath(params));
  expect((await open({})).status).toBe(400);
  expect((await open({ redirect_uri: 'https://moved.test/cb', response_type: 'token' })).answer.error).toBe(
    'unauthorized_client',
  );
  expect(
    (await post(provider, '/auth/o2/introspect', { ...shop, token: tokens.access_token })).body,
  ).not.toHaveProperty('account_id');
  await (await settings.follow('Delete shop-web')).press('Delete');
  expect([
    (await profile(provider, tokens.access_token)).status,
    (await refresh(provider, tokens.refresh_token)).status,
  ]).toEqual([400, 401]);
});

test.each([
  [
    'Android',
    { packageName: ' test.example.two ', signatures: 'ab'.repeat(32) },
    'amzn://test.example.two',
    { signatures: [`${'AB:'.repeat(31)}AB`] },
  ],
  [
    'iOS',
    { bundleId: 'test.example.two' },
    'amzn-test.example.two://?methodName=signin',
    { bundleId: 'test.example.two' },
  ],
])('a second %s client has an API key and a snippet, and logs in', async (kind, values, redirect_uri, claims) => {
  const provider = await startProvider();
  expect(problemsOf(await (await (await openShop(provider)).follow(`${kind} client`)).press('Save'))).toContain(
    'Fill this in.',
  );
  const card = await addClient(provider, kind, values);
  const [client_id] = factsOf(card, 'Client ID');
  const [apiKey, snippet] = card.dom.querySelectorAll('details code').map((code) => code.text);
  expect(decodeJwt(apiKey)).toMatchObject({ clientId: client_id, ...claims });
  for (const part of [client_id, redirect_uri, `${provider.url}/ap/oa`]) expect(snippet).toContain(`"${part}"`);
  expect(await logInWithPkce(provider, {}, { client: { client_id, redirect_uri } })).toHaveProperty('refresh_token');
});

test("a device's snippet runs in a shell, whatever its id", async () => {
  const provider = await startProvider({
    seed: seedWith(({ shop }) => Object.assign(shop.clients[1], { id: "it's $(false) & more" })),
  });
  const snippet = (await openShop(provider)).dom
    .querySelectorAll('details code')
    .find((code) => code.text.startsWith('curl')).text;
  const { stdout } = await promisify(execFile)('sh', ['-c', snippet.split('\n\n')[0]], {
    env: { PATH: PATH_WITH_CURL },
  });
  expect(JSON.parse(stdout)).toHaveProperty('user_code');
  expect(factsOf(await addClient(provider, 'device'), 'Client ID')).toHaveLength(1);
});

describe('the secret', () => {
  async function rotated(values) {
    const provider = await startProvider();
    const { refresh_token } = await logIn(provider);
    const page = await (await (await openShop(provider)).follow('Show Secret')).press('Rotate', values);
    const works = async (client_secret) => (await refresh(provider, refresh_token, { client_secret })).status === 200;
    return { provider, page, works };
  }

  test('is shown and rotated only after a recent sign-in', async () => {
    const provider = await startProvider();
    const page = await (await openShop(provider)).follow('Show Secret');
    provider.advance(15 * 60);
    const again = await page.press('Rotate');
    expect([again.title, again.html.includes(shop.client_secret)]).toEqual(['Sign in', false]);
    const back = await again.submit(pat);
    expect([secretOn(back), back.text.includes('Nothing was changed')]).toEqual([shop.client_secret, true]);
  });

  test('leaves the old one valid for at most 7 days, and shows its last use', async () => {
    const { provider, page, works } = await rotated({ days: '999' });
    expect(page.text).toContain('has not been used since');
    expect([await works(secretOn(page)), await works(shop.client_secret)]).toEqual([true, true]);
    expect((await page.visitor.open(page.url)).text).toMatch(/It was last used .* UTC/);
    provider.advance(7 * DAY - 1);
    expect(await works(shop.client_secret)).toBe(true);
    provider.advance(1);
    expect([await works(secretOn(page)), await works(shop.client_secret)]).toEqual([true, false]);
  });

  test('can end the old one at once, at the rotation or later', async () => {
    expect(await (await rotated({ days: '0' })).works(shop.client_secret)).toBe(false);
    const { page, works } = await rotated();
    await page.press('End it now');
    expect(await works(shop.client_secret)).toBe(false);
  });
});
