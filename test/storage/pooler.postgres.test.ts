import { expect, onTestFinished, test } from 'vitest';
import { startPgBouncer } from '../../scripts/postgres-pooler.js';
import { tapPostgres } from '../../scripts/postgres-tap.js';
import { inspectPostgres } from '../../src/store/postgres/inspect.js';
import { runFoyer } from '../support/command.js';
import { logIn, pat, profile, refresh } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';
import { queryPostgres } from '../support/servers/postgres.js';
import { newStorage } from '../support/servers/storage.js';

async function startPooled() {
  const storage = await newStorage('postgres');
  const pooler = await startPgBouncer(storage.databaseUrl);
  onTestFinished(pooler.remove);
  return { storage, databaseUrl: pooler.url };
}

async function expectLoginsToWork(nodes) {
  const statuses = await Promise.all(
    [...nodes, ...nodes, ...nodes].map(async (node) => {
      const { access_token, refresh_token } = await logIn(node);
      const answers = nodes.flatMap((other) => [profile(other, access_token), refresh(other, refresh_token)]);
      return (await Promise.all(answers)).map(({ status }) => status);
    }),
  );
  expect(new Set(statuses.flat())).toEqual(new Set([200]));
}

test('behind PgBouncer, nodes that start together migrate and seed once, and logins and commands work', async () => {
  const { storage, databaseUrl } = await startPooled();
  const masterKey = 'the one key that all these nodes share';
  const nodes = await Promise.all([1, 2].map(() => startProvider({ databaseUrl, masterKey })));
  nodes[1].now = nodes[0].now;
  expect([await storage.count('installation'), await storage.count('users')]).toEqual([1, 2]);
  await expectLoginsToWork(nodes);

  const listed = await runFoyer(['users', 'list', '--database-url', databaseUrl], {
    env: { FOYER_MASTER_KEY: masterKey },
  });
  expect(listed.stdout).toContain(pat.email);
  expect(await inspectPostgres(databaseUrl)).toMatchObject({ isPooled: true });
  expect(await queryPostgres(databaseUrl, 'select name from pg_prepared_statements')).toEqual([]);
  await expect(inspectPostgres(`${databaseUrl}?options=-c%20search_path%3Dlogin`)).rejects.toThrow(/ALTER ROLE/);
});

test('a pooler that is put in between while the server runs is noticed', async () => {
  const { storage, databaseUrl } = await startPooled();
  const name = await tapPostgres(storage.databaseUrl);
  onTestFinished(name.close);
  const provider = await startProvider({ databaseUrl: name.url });
  await expectLoginsToWork([provider]);

  name.pointAt(databaseUrl);
  await queryPostgres(
    storage.serverUrl,
    `select pg_terminate_backend(pid, 20000) from pg_stat_activity where datname = '${storage.name}'`,
  );
  await expectLoginsToWork([provider]);
});
