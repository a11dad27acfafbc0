import { expect, test } from 'vitest';
import { basic, blog, post, refusal, shop, token } from '../support/people/flows.js';
import { seedWith, startProvider } from '../support/provider.js';

const from = (address) => ({ 'x-forwarded-for': address });
const ask = (provider, address, values) =>
  token(provider, { ...shop, grant_type: 'client_credentials', scope: 'messaging:push', ...values }, from(address));
const guessAtOnce = async (provider, count) =>
  (
    await Promise.all(
      Array.from({ length: count }, (_, index) => ask(provider, '10.0.0.1', { client_secret: `guess-${index}` })),
    )
  ).map(({ status }) => status);

test('wrong secrets are slowed, and the right one from elsewhere is not', async () => {
  const provider = await startProvider();
  expect((await guessAtOnce(provider, 30)).sort()).toEqual([...Array(20).fill(401), ...Array(10).fill(429)]);
  const slowed = await ask(provider, '10.0.0.1');
  expect([slowed, slowed.headers.get('retry-after')]).toMatchObject([
    refusal(429, 'too_many_requests', /wrong secrets/),
    '5',
  ]);
  for (const path of ['/auth/o2/introspect', '/auth/o2/revoke']) {
    const headers = { ...from('10.0.0.1'), ...basic('shop-web:guess') };
    expect((await post(provider, path, { token: 'any' }, headers)).status).toBe(429);
  }

  expect((await ask(provider, '10.0.0.2')).status).toBe(200);
  expect((await post(provider, '/auth/o2/introspect', { ...blog, token: 'any' }, from('10.0.0.1'))).status).toBe(200);
  provider.advance(5);
  expect((await ask(provider, '10.0.0.1')).status).toBe(200);
  expect((await guessAtOnce(provider, 2)).sort()).toEqual([401, 429]);
});

test('a secret too long to guess works even from the address of the guesser', async () => {
  const client_secret = 'long'.repeat(16);
  const provider = await startProvider({ seed: seedWith(({ web }) => Object.assign(web, { secret: client_secret })) });
  await guessAtOnce(provider, 21);
  expect((await ask(provider, '10.0.0.1', { client_secret })).status).toBe(200);
  expect((await ask(provider, '10.0.0.1', { client_secret: 'lung'.repeat(16) })).status).toBe(429);
});

test.each(['introspect', 'revoke'])('at %s, a client without its secret fails to authenticate', async (endpoint) => {
  const provider = await startProvider();
  for (const values of [{ client_id: shop.client_id }, {}]) {
    expect(await post(provider, `/auth/o2/${endpoint}`, { ...values, token: 'any' })).toMatchObject(
      refusal(401, 'invalid_client', /Send client_id and client_secret/),
    );
  }
});
