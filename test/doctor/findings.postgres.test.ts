import { expect, onTestFinished, test } from 'vitest';
import { startPgBouncer } from '../../scripts/postgres-pooler.js';
import { serve } from '../support/command.js';
import { diagnose } from '../support/doctor.js';
import { newStorage } from '../support/servers/storage.js';

test('a PostgreSQL connection that is less safe than it looks is warned of, at the start and by the doctor', async () => {
  const storage = await newStorage('postgres');
  const databaseUrl = `${storage.databaseUrl}?sslmode=prefer`;
  const server = await serve(['--data', storage.data, '--database-url', databaseUrl]);
  expect((await server.stop()).stdout).toMatch(/"level":"warn".*Use sslmode=verify-full/);
  expect((await diagnose({ ...storage, databaseUrl })).database).toMatch(/^ok: .*\nwarning: .*Use sslmode=verify-full/);
});

test('the doctor reads an installation through a pooler, and says so', async () => {
  const storage = await newStorage('postgres');
  const pooler = await startPgBouncer(storage.databaseUrl);
  onTestFinished(pooler.remove);
  const server = await serve(['--data', storage.data, '--database-url', pooler.url]);
  expect(await diagnose({ ...storage, databaseUrl: pooler.url, port: new URL(server.url).port })).toMatchObject({
    database: expect.stringMatching(/^ok: .*through a pooler/),
    'public-url': expect.stringMatching(/^ok/),
  });
});
