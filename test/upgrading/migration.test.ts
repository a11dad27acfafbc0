import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runFoyer } from '../support/command.js';
import { fillWithFormat } from '../support/fixtures.js';
import { succeed } from '../support/operator.js';
import { newStorage } from '../support/servers/storage.js';

async function formatOne() {
  const storage = await newStorage();
  await fillWithFormat(1, storage);
  return { storage, before: await storage.dump() };
}

/** Each table of format 1 as the upgrade leaves it, in the columns that it had. */
async function upgraded(storage, before) {
  await succeed(storage, 'users', 'list');
  const after = await storage.dump();
  expect(after.installation[0].format).toBe(2);
  after.installation[0].format = 1;
  const inOldColumns = (rows, [old = {}]) =>
    rows.map((row) => Object.fromEntries(Object.keys(old).map((column) => [column, row[column]])));
  return Object.fromEntries(Object.entries(before).map(([table, rows]) => [table, inOldColumns(after[table], rows)]));
}

test('every row of every table is as it was, and the rules between them still hold', async () => {
  const { storage, before } = await formatOne();
  const ofUsers = ['sessions', 'authorizations', 'company_members', 'authenticators', 'passkeys', 'links'];
  for (const table of ofUsers) expect(before[table].length, table).toBeGreaterThan(0);
  expect(await upgraded(storage, before)).toEqual(before);

  await expect(storage.sql("update users set email_key = 'same@example.test'")).rejects.toThrow(/unique/i);
  await storage.sql('delete from users');
  for (const table of ofUsers) expect(await storage.count(table), table).toBe(0);
});

test.each(['alter column password_hash', 'create table identities', 'update "installation"'])(
  'an upgrade that is killed at %s leaves format 1 whole, and the next one finishes',
  async (statement) => {
    const { storage, before } = await formatOne();
    const env = { KILL_AT: statement, NODE_OPTIONS: `--import "${join(import.meta.dirname, 'kill-at-statement.js')}"` };
    expect((await runFoyer(['users', 'list', ...storage.flags], { env })).code).toBeNull();
    expect(await storage.dump()).toEqual(before);
    expect(await upgraded(storage, before)).toEqual(before);
  },
);
