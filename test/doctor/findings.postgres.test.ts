import { expect, onTestFinished, test } from 'vitest';
import { startPgBouncer } from '../../scripts/postgres-pooler.js';
import { startPostgres } from '../../scripts/postgres-server.js';
import { serve } from '../support/command.js';
import { diagnose } from '../support/doctor.js';
import { call } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';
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

test('a role that lacks rights is not ready, and the doctor names the GRANT that mends it', async () => {
  const storage = await newStorage('postgres');
  const provider = await startProvider({ databaseUrl: storage.databaseUrl, seed: null });
  const role = `"Reader ${storage.name}"`;
  await storage.sql(`create role ${role} login; grant select on all tables in schema public to ${role}`);
  await storage.sql('create table of_another_program (id integer)');
  const databaseUrl = storage.databaseUrl.replace('foyer@', `Reader%20${storage.name}@`);
  await provider.restart({ databaseUrl, seed: null });
  const examine = () => diagnose({ ...provider, databaseUrl });

  expect(provider.logs.join('')).toMatch(/"level":"warn".*GRANT DELETE, INSERT, UPDATE ON/);
  expect((await call(provider, '/readyz')).status).toBe(503);
  const said = await examine();
  expect([said.database, said['public-url']]).toEqual(Array(2).fill(expect.stringMatching(/^failed/)));
  await storage.sql(/GRANT .*/.exec(said.database)[0]);
  expect((await call(provider, '/readyz')).status).toBe(200);
  expect((await examine()).database).toMatch(/^ok: .*$/);

  await storage.sql(`revoke delete on codes from ${role}`);
  expect((await examine()).database).toMatch(new RegExp(`^failed: .*GRANT DELETE ON public.codes TO ${role};$`));
});

test('a standby fails, unless the URL also lists its primary', async () => {
  const primary = await startPostgres();
  onTestFinished(primary.remove);
  const { data } = await startProvider({ databaseUrl: primary.url, seed: null });
  const standby = await primary.startStandby();
  onTestFinished(standby.remove);
  expect((await diagnose({ data, databaseUrl: standby.url })).database).toMatch(/^failed: .*standby.*Name the primary/);
  const databaseUrl = `postgres://foyer@127.0.0.1:${standby.port},127.0.0.1:${primary.port}/postgres`;
  expect((await diagnose({ data, databaseUrl })).database).toMatch(/^ok/);
});
