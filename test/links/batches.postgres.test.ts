import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { DAY, logIn, profile, zoe } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';
import { newStorage } from '../support/servers/storage.js';

test('a batch of last uses waits for no row that a transaction holds, and saves that one later', async () => {
  const storage = await newStorage('postgres');
  const provider = await startProvider({ databaseUrl: storage.databaseUrl });
  const { activity } = provider.server.deps;
  provider.now = Math.ceil(provider.now / (DAY * 1000)) * DAY * 1000 - 60_000;
  const logins = [await logIn(provider), await logIn(provider, {}, { user: zoe })];
  await activity.flush();

  const other = new pg.Client({ connectionString: storage.databaseUrl });
  await other.connect();
  onTestFinished(() => other.end());
  await other.query('begin; select id from authorizations limit 1 for update');
  provider.advance(120);
  for (const { access_token } of logins) await profile(provider, access_token);
  const usedToday = () =>
    storage.sql('select id from authorizations where used_day = ?', Math.floor(provider.now / (DAY * 1000)));
  await activity.flush();
  expect(await usedToday()).toHaveLength(1);
  await other.query('commit');
  await activity.flush();
  expect(await usedToday()).toHaveLength(2);
});
