import { onTestFinished } from 'vitest';
import { readSettings } from '../../src/server/settings/settings.js';
import { startServer } from '../../src/server/start.js';
import { ADMIN_KEY, admin } from './people/hand-off.js';
import { temporaryFolder } from './provider.js';

/** Every route that the server has, as "GET /path". */
export async function routesOfServer() {
  const routes = [];
  const server = await startServer(
    readSettings({
      port: 0,
      data: temporaryFolder(),
      logLevel: 'silent',
      adminKey: ADMIN_KEY,
      selfRegistration: 'open',
    }),
    {
      testKit: { addHooks: (app) => app.addHook('onRoute', (route) => void routes.push(route)) },
    },
  );
  onTestFinished(server.close);
  async function endpointsOf(found, method, headers) {
    const endpoints = [];
    for (const { url } of found) {
      const allowed = (await fetch(server.url + url, { method, headers })).headers.get('allow');
      endpoints.push(...allowed.split(', ').map((method) => `${method} ${url}`));
    }
    return endpoints;
  }
  const endpoints = await endpointsOf(routes.splice(0), 'PATCH');
  await admin(server, 'GET', '/users');
  const adminEndpoints = await endpointsOf(routes.splice(0), 'OPTIONS', { authorization: `Bearer ${ADMIN_KEY}` });
  // The pages are set up at the first visit.
  await fetch(server.url);
  return { endpoints, adminEndpoints, pages: routes.map(({ method, url }) => `${[method].flat()[0]} ${url}`) };
}
