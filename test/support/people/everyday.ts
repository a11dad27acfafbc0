import { expect, onTestFinished, vi } from 'vitest';
import { createServer } from '../../../src/index.js';
import { EXAMPLE_SEED } from '../provider.js';
import { logIn, logInDevice, openAs, pat, post, profile, refresh, rememberedVisitor, shop, token } from './flows.js';

/** Keys are few, and are read whole, in the background. */
const READ_WHOLE = /from "(keys|signing_keys)"/;
export const isQuery = (statement) => /^(select|update|delete|insert)/.test(statement) && !READ_WHOLE.test(statement);

export async function start(storage, databaseUrl) {
  // With no timers there is no background work to mistake for a request's.
  vi.useFakeTimers({ toFake: ['setInterval'] });
  const server = await createServer({
    port: 0,
    data: storage.data,
    databaseUrl,
    seed: EXAMPLE_SEED,
    logLevel: 'silent',
  }).finally(() => vi.useRealTimers());
  onTestFinished(server.close);
  return server;
}

export function apiCalls(server, { access_token, refresh_token }) {
  return {
    profile: () => profile(server, access_token),
    refresh: () => refresh(server, refresh_token),
    introspection: () => post(server, '/auth/o2/introspect', { ...shop, token: access_token }),
    clientCredentials: () => token(server, { ...shop, grant_type: 'client_credentials', scope: 'messaging:push' }),
  };
}

/** Signs in, logs in twice, calls every API, logs a TV in, and opens the console and Your Account. */
export async function doEverydayThings(server) {
  const visitor = await rememberedVisitor(server);
  await logIn(server, {}, { visitor });
  for (const call of Object.values(apiCalls(server, await logIn(server, {}, { visitor }))))
    expect((await call()).status).toBe(200);
  expect(await logInDevice(server, {}, { visitor })).toHaveProperty('access_token');
  const settings = await (await openAs(server, pat, '/console', visitor)).follow('Acme Shop');
  const pages = [
    await settings.follow('Metrics'),
    await visitor.open('/account/security'),
    await (await visitor.open('/ap/adam')).press('Remove'),
  ];
  expect(pages.map(({ status }) => status)).toEqual([200, 200, 200]);
}
