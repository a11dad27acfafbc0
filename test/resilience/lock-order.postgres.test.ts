import { expect, test } from 'vitest';
import { runFoyer } from '../support/command.js';
import { openAs, pat, zoe } from '../support/people/flows.js';
import { seedWith, startProvider } from '../support/provider.js';
import { newStorage } from '../support/servers/storage.js';

test('a member who is busy in the App Console is deleted, with no deadlock', async () => {
  const storage = await newStorage('postgres');
  const { databaseUrl } = storage;
  const seed = seedWith(({ seed }) => seed.companies[0].members.push(zoe.email));
  const provider = await startProvider({ databaseUrl, seed });
  const [{ id }] = await storage.sql('select id from companies where name = ?', seed.companies[0].name);
  const page = await openAs(provider, pat, `/console/companies/${id}`);
  const statuses = [];
  let isBusy = true;
  const loops = [1, 2, 3].map(async (loop) => {
    while (isBusy) statuses.push((await page.submit({ name: `Name ${loop}` })).status);
  });
  await expect.poll(() => storage.sql("select id from companies where name like 'Name _'")).toHaveLength(1);

  const args = ['users', 'delete', pat.email, '--yes', '--data', provider.data, '--database-url', databaseUrl];
  const deleted = await runFoyer(args);
  isBusy = false;
  await Promise.all(loops);
  expect(deleted.code, deleted.stderr).toBe(0);
  // PostgreSQL ends a deadlock by failing either side.
  expect(statuses.filter((status) => status >= 500)).toEqual([]);
  expect(await storage.sql('select id from users where email = ?', pat.email)).toEqual([]);
});
