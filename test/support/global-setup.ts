import { readFileSync } from 'node:fs';
import { startPgBouncer } from '../../scripts/postgres-pooler.js';
import { findPgBouncer } from '../../scripts/postgres-programs.js';
import { startPostgres } from '../../scripts/postgres-server.js';
import { findChromium } from './find-chromium.js';

/** Finds the browser and starts the servers, once for all workers, if a file of this run names them or runs on them. */
export default async function setup({ provide, vitest }) {
  const paths = vitest.state.getPaths();
  const sources = paths.map((path) => readFileSync(path, 'utf8'));
  const isNamed = (pattern) => vitest.config.watch || sources.some((source) => pattern.test(source));
  const running = (name) =>
    vitest.projects.find((project) => project.name === name && paths.some((path) => project.matchesTestGlob(path)));

  if (isNamed(/chromium/i)) provide('chromiumPath', await findChromium());
  // Here an install has time. If it fails, only the tests that need it do.
  if (isNamed(/startPgBouncer/)) await findPgBouncer().catch(() => undefined);
  const pooled = running('pgbouncer');
  if (!pooled && !running('postgres') && !isNamed(/postgres/i)) return undefined;

  const postgres = await startPostgres();
  provide('postgresUrl', postgres.url);
  if (!pooled) return postgres.remove;
  const pooler = await startPgBouncer(postgres.url).catch((error) =>
    postgres.remove().then(() => Promise.reject(error)),
  );
  pooled.provide('postgresUrl', pooler.url);
  return () => pooler.remove().then(postgres.remove);
}
