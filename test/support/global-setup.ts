import { startPostgres } from '../../scripts/postgres-server.js';
import { findChromium } from './find-chromium.js';

/** Finds the browser and starts PostgreSQL, once for all workers. */
export default async function setup({ provide }) {
  provide('chromiumPath', await findChromium());
  const postgres = await startPostgres();
  provide('postgresUrl', postgres.url);
  return postgres.remove;
}
