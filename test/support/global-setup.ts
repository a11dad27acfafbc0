import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { startPostgres } from '../../scripts/postgres-server.js';

function chromiumOnPath() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const candidates = (process.env.PATH ?? '').split(delimiter).flatMap((dir) => names.map((name) => join(dir, name)));
  return candidates.find((path) => existsSync(path));
}

/** Finds the browser and starts PostgreSQL, once for all workers. */
export default async function setup({ provide }) {
  const installed = process.env.CHROMIUM_PATH || chromiumOnPath();
  provide('chromiumPath', installed ?? (await (await import('@sparticuz/chromium')).default.executablePath()));
  const postgres = await startPostgres();
  provide('postgresUrl', postgres.url);
  return postgres.remove;
}
