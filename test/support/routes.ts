import { onTestFinished } from 'vitest';
import { readSettings } from '../../src/server/settings/settings.js';
import { startServer } from '../../src/server/start.js';
import { temporaryFolder } from './provider.js';

/** Every route that the server has, as "GET /path". */
export async function routesOfServer() {
  const routes = [];
  const server = await startServer(readSettings({ port: 0, data: temporaryFolder(), logLevel: 'silent' }), {
    testKit: { addHooks: (app) => app.addHook('onRoute', (route) => void routes.push(route)) },
  });
  onTestFinished(server.close);
  const endpoints = [];
  for (const { url } of routes.splice(0)) {
    const allowed = (await fetch(server.url + url, { method: 'DELETE' })).headers.get('allow');
    endpoints.push(...allowed.split(', ').map((method) => `${method} ${url}`));
  }
  // The pages are set up at the first visit.
  await fetch(server.url);
  return { endpoints, pages: routes.map(({ method, url }) => `${[method].flat()[0]} ${url}`) };
}
