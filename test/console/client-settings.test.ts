import { generateKeyPairSync } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { seedOfAllKinds, startWithWeb } from '../support/people/clients.js';
import { factsOf, openShop, problemsOf } from '../support/people/console.js';
import { logIn, refresh } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';

const pair = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const [publicKey, privateKey] = [pair.publicKey, pair.privateKey].map((key) => key.export({ format: 'jwk' }));
const jwks = JSON.stringify({ keys: [publicKey] });

const edit = async (provider, id = 'shop-web') => (await openShop(provider)).follow(`Edit ${id}`);
const isOpen = (page) => page.dom.querySelector('form details').hasAttribute('open');
const stored = (provider) => provider.sql('select id, settings from clients order by id');

test('the settings stay folded until one has a value, and count from the next login', async () => {
  const provider = await startProvider();
  const form = await edit(provider);
  expect(isOpen(form)).toBe(false);
  const page = await form.press('Save', {
    defaultScopes: ' Profile, orders:read profile',
    accessTokenLife: '15m',
    refreshGrace: '0',
    refreshIdleLife: ' 7 Days',
    refreshTotalLife: '90d',
    rotateRefreshTokens: 'on',
    tokenStyle: 'standard',
  });
  expect(['Default scopes', 'Access tokens', 'Refresh tokens'].map((label) => factsOf(page, label)[0])).toEqual([
    'profile orders:read',
    'Last 15 minutes.',
    'Rotate, with no grace. Last 7 days unused, and 90 days in all.',
  ]);
  const tokens = await logIn(provider, { scope: undefined });
  expect(tokens).toMatchObject({ expires_in: 900, scope: 'profile orders:read' });
  expect(tokens.access_token).not.toContain('|');
  expect((await refresh(provider, tokens.refresh_token)).status).toBe(200);
  expect((await refresh(provider, tokens.refresh_token)).body.error).toBe('invalid_grant');

  const again = await edit(provider);
  expect([isOpen(again), again.text.includes('In force: 15 minutes.')]).toEqual([true, true]);
  await again.press('Save', { accessTokenLife: '', tokenStyle: '' });
  expect(await logIn(provider)).toMatchObject({ expires_in: 3600, access_token: expect.stringContaining('|') });
});

test.each([
  [{ accessTokenLife: '3h' }, 'from 10 seconds to 2 hours'],
  [{ accessTokenLife: '9' }, 'from 10 seconds to 2 hours'],
  [{ refreshIdleLife: 'a while' }, 'from 1 minute to 3,650 days, written like 15m'],
  [{ defaultScopes: 'profile admin' }, 'only the scopes listed'],
  [{ jwksUrl: 'keys.json' }, 'not a whole URL'],
  [{ jwks, jwksUrl: 'https://shop.example.test/keys' }, 'not both'],
  [{ requirePrivateKeyJwt: 'on' }, 'stop requiring'],
])('bad value %# is refused in the open, and nothing is saved', async (values, message) => {
  const provider = await startProvider({ maxAccessTokenLife: '2h' });
  const before = await stored(provider);
  const page = await (await edit(provider)).press('Save', values);
  expect([page.status, isOpen(page), problemsOf(page)]).toEqual([400, true, [expect.stringContaining(message)]]);
  expect(await stored(provider)).toEqual(before);
});

test('a form that is saved untouched changes nothing, whatever the client and the bounds', async () => {
  const seed = seedOfAllKinds(
    { accessTokenLife: '12h', refreshGrace: 0, defaultScopes: ['orders:read', 'email'], tokenStyle: 'lwa' },
    ({ web }) => Object.assign(web, { jwks, secret: undefined, operatorApi: true, requirePushedRequests: true }),
  );
  const provider = await startProvider({ seed });
  await provider.sql(`update clients set settings = '{"type":"device","strict":null}' where id = 'shop-tv'`);
  await provider.restart({ seed: null, maxAccessTokenLife: '2h', strictMode: 'on' });
  const before = await stored(provider);
  for (const kind of ['web', 'spa', 'tool', 'tv', 'android', 'ios']) {
    const page = await (await edit(provider, `shop-${kind}`)).press('Save');
    expect([page.status, factsOf(page, 'Access tokens')[0]]).toEqual([200, 'Last 2 hours.']);
  }
  expect(await stored(provider)).toEqual(before);
});

describe('keys', () => {
  const pem = pair.privateKey.export({ format: 'pem', type: 'pkcs8' });
  const json = JSON.stringify(privateKey);

  test.each([
    ['as JSON', 'Save', { jwks: json }],
    ['as PEM', 'Save', { jwks: pem }],
    ['cut short', 'Save', { jwks: json.slice(0, -1) }],
    ['in a set that is too large', 'Save', { jwks: json + ' '.repeat(33_000) }],
    ['in place of the URL', 'Save', { jwksUrl: json }],
    ['before "Add Another"', 'Add Another', { jwks: json }],
  ])('a private key %s is not sent back or logged, and the saved keys stay', async (_how, button, values) => {
    const provider = await startWithWeb({ jwks });
    const page = await (await edit(provider)).press(button, values);
    expect(problemsOf(page)).toEqual([expect.stringContaining('not kept or shown again')]);
    for (const secret of [privateKey.d, pem.split('\n')[1]])
      expect(page.html + provider.logs.join('')).not.toContain(secret);
    expect(factsOf(await page.press('Save'), 'Public keys')).toEqual(['1 key']);
  });

  test('can take the place of the secret', async () => {
    const provider = await startProvider();
    const { refresh_token } = await logIn(provider);
    const page = await (await edit(provider)).press('Save', { jwks, requirePrivateKeyJwt: 'on' });
    expect((await page.follow('Show Secret')).text).toContain('The secret is refused');
    expect((await refresh(provider, refresh_token)).body.error).toBe('invalid_client');
  });

  test('cannot be taken from a client that has no secret', async () => {
    const provider = await startWithWeb({ jwks, secret: undefined });
    expect(factsOf(await openShop(provider), 'Client Secret')).toEqual([expect.stringMatching(/^None.*private key/)]);
    const form = await edit(provider);
    expect((await form.visitor.open(`${form.url}/secret`)).text).toContain('signs its calls');
    expect(problemsOf(await form.press('Save', { jwks: '' }))).toEqual([expect.stringContaining('has no secret')]);
  });
});
