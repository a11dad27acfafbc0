import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openInstallation } from '../../src/operator/installation/open.js';
import { systemClock } from '../../src/platform/clock.js';
import { openPostgres } from '../../src/store/postgres/open.js';
import { fillWithFormat } from '../support/fixtures.js';
import { newStorage } from '../support/servers/storage.js';

/** How `work` ends after waiting for a table: a moment by the server's clock, and ten minutes by Foyer's. */
async function held(storage, work) {
  const holder = new pg.Client(storage.databaseUrl);
  await holder.connect();
  onTestFinished(() => holder.end());
  await holder.query('begin; lock table users');
  const outcome = work().then(
    () => 'done',
    (error) => error.message,
  );
  const waits =
    "select 1 from pg_locks where not granted and relation = 'users'::regclass and waitstart < clock_timestamp() - interval '250 ms'";
  let isOver = false;
  outcome.then(() => {
    isOver = true;
  });
  while (!isOver && (await holder.query(waits)).rowCount === 0);
  vi.advanceTimersByTime(10 * 60_000);
  await holder.query('commit');
  return outcome;
}

async function formatOne(setting) {
  const storage = await newStorage('postgres');
  await fillWithFormat(1, storage);
  if (setting) await storage.sql(`alter database ${storage.name} set ${setting}`);
  const database = await openPostgres(storage.databaseUrl);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => {
    vi.useRealTimers();
    return database.close();
  });
  return { storage, database, upgrade: () => openInstallation(database, { data: storage.data }, systemClock) };
}

test('a statement of an upgrade may take ten minutes, and one of a request may not', async () => {
  const { storage, database, upgrade } = await formatOne();
  expect(await held(storage, upgrade)).toBe('done');
  expect(await held(storage, () => database.sql.selectFrom('users').select('id').execute())).toBe('Query read timeout');
});

test.each(['statement_timeout', 'lock_timeout'])("the server's own %s does not stop it", async (setting) => {
  const { storage, upgrade } = await formatOne(`${setting} = '200ms'`);
  expect(await held(storage, upgrade)).toBe('done');
});

test('the planner knows of the new columns at once, so that filling them in does not read every row for each batch', async () => {
  const { storage, upgrade } = await formatOne();
  await upgrade();
  expect(
    await storage.sql("select null_frac from pg_stats where tablename = 'authorizations' and attname = 'user_key'"),
  ).toEqual([{ null_frac: 1 }]);
});
