import { startPgBouncer } from '../../scripts/postgres-pooler.js';
import { findPgBouncer } from '../../scripts/postgres-programs.js';
import { startPostgres } from '../../scripts/postgres-server.js';
import { findChromium } from './browser/find-chromium.js';
import { createPostgresTemplate } from './shortcuts/migrated-databases.js';

/** Finds the browser and starts the servers, once for all workers, if a file of this run needs them. */
export default async function setup({ provide, vitest }) {
  const paths = vitest.state.getPaths();
  const running = (name) =>
    vitest.projects.find(
      (project) =>
        project.name === name && (vitest.config.watch || paths.some((path) => project.matchesTestGlob(path))),
    );

  if (running('browser') || running('install')) provide('chromiumPath', await findChromium());
  // Here an install has time. If it fails, only the tests that need it do.
  if (running('postgres-only')) await findPgBouncer().catch(() => undefined);
  const pooled = running('pgbouncer');
  if (!pooled && !running('postgres') && !running('postgres-only')) return undefined;

  const postgres = await startPostgres();
  provide('postgresUrl', postgres.url);
  const giveUp = (error) => postgres.remove().then(() => Promise.reject(error));
  provide('asMigrated', await createPostgresTemplate(postgres.url).catch(giveUp));
  if (!pooled) return postgres.remove;
  const pooler = await startPgBouncer(postgres.url).catch(giveUp);
  pooled.provide('postgresUrl', pooler.url);
  return () => pooler.remove().then(postgres.remove);
}
