import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { tapPostgres } from '../../scripts/postgres-tap.js';
import { apiCalls, doEverydayThings, isQuery, start } from '../support/people/everyday.js';
import { logIn, rememberedVisitor } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';
import { newStorage } from '../support/servers/storage.js';

async function startTapped() {
  const storage = await newStorage('postgres');
  const tap = await tapPostgres(storage.databaseUrl);
  onTestFinished(tap.close);
  return { storage, tap, server: await start(storage, tap.url) };
}

test('on PostgreSQL, every everyday query can be answered from indexes', async () => {
  const { storage, tap, server } = await startTapped();
  tap.take();
  await doEverydayThings(server);
  const statements = new Set(tap.take().filter(isQuery));
  expect(statements.size).toBeGreaterThan(25);

  const client = new pg.Client(storage.databaseUrl);
  await client.connect();
  onTestFinished(() => client.end());
  // Tables this small are quickest read whole, so the planner is asked what it would do otherwise.
  await client.query('set enable_seqscan = off; set enable_mergejoin = off; set enable_hashjoin = off');
  const stepsOf = (step) => [step, ...(step.Plans ?? []).flatMap(stepsOf)];
  const readsWhole = (step) => /^(Seq|Index|Index Only) Scan$/.test(step['Node Type']) && !step['Index Cond'];
  // The plan for any values, and not for the nulls that stand in for them.
  await client.query('set plan_cache_mode = force_generic_plan');
  async function wholeReadsOf(statement) {
    await client.query(`deallocate all; prepare planned as ${statement}`);
    const nulls = [...new Set(statement.match(/\$\d+/g))].map(() => 'null');
    const { rows } = await client.query(`explain (format json) execute planned ${nulls.length ? `(${nulls})` : ''}`);
    return stepsOf(rows[0]['QUERY PLAN'][0].Plan).filter(readsWhole);
  }
  expect(await wholeReadsOf('select id from users where name = $1')).toHaveLength(1);
  for (const statement of statements) expect(await wholeReadsOf(statement), statement).toEqual([]);
});

test('on PostgreSQL, a profile read, a refresh and an introspection each take one round trip', async () => {
  const { tap, server } = await startTapped();
  const trips = {};
  for (const [name, call] of Object.entries(apiCalls(server, await logIn(server)))) {
    tap.take();
    expect((await call()).status).toBe(200);
    trips[name] = tap.take().length;
  }
  expect(trips).toEqual({ profile: 1, refresh: 1, introspection: 1, clientCredentials: 2 });
});

test('reads that are begun together share one round trip, and each gets its own row or its own error', async () => {
  const tap = await tapPostgres((await newStorage('postgres')).databaseUrl);
  onTestFinished(tap.close);
  const { store } = (await startProvider({ databaseUrl: tap.url })).server.deps;
  const emails = ['zoe@example.test', 'no"body\\{,}', 'pat@example.test', 'NULL', 'zoe@example.test'];
  const alone = [];
  for (const email of emails) alone.push(await store.users.findByEmail(email));
  expect(alone.map(Boolean)).toEqual([true, false, true, false, true]);

  tap.take();
  const [client, ...together] = await Promise.all([
    store.clients.find('shop-web'),
    ...emails.map((email) => store.users.findByEmail(email)),
  ]);
  expect([client.id, together, tap.take().filter((statement) => statement.includes('"users"')).length]).toEqual([
    'shop-web',
    alone,
    1,
  ]);
  const settled = await Promise.allSettled(
    ['\0', ...Array(600).fill(emails[0])].map((email) => store.users.findByEmail(email)),
  );
  expect(settled.map(({ value, reason }) => value?.email ?? reason.code)).toEqual([
    '22021',
    ...Array(600).fill(emails[0]),
  ]);
});

test("on PostgreSQL, a remembered user's login takes 11 round trips up to its tokens", async () => {
  const { tap, server } = await startTapped();
  const visitor = await rememberedVisitor(server);
  await logIn(server, {}, { visitor });
  tap.take();
  await logIn(server, {}, { visitor });
  expect(tap.take()).toHaveLength(11);
});

test('on a direct connection, token checks run as named statements that are parsed once', async () => {
  const { tap, server } = await startTapped();
  const { profile, refresh, introspection } = apiCalls(server, await logIn(server));
  const parsedByChecks = async () => {
    tap.takeParsed();
    for (const call of [profile, refresh, introspection]) expect((await call()).status).toBe(200);
    return tap.takeParsed();
  };
  const first = await parsedByChecks();
  expect([first.length > 0, first.includes('')]).toEqual([true, false]);
  expect(await parsedByChecks()).toEqual([]);
});

test('opening more direct connections costs no round trip', async () => {
  const { storage, tap, server } = await startTapped();
  const { profile } = apiCalls(server, await logIn(server));
  const blocker = new pg.Client(storage.databaseUrl);
  await blocker.connect();
  onTestFinished(() => blocker.end());
  // Each read waits on the lock, so the next needs a connection of its own.
  await blocker.query('begin; lock table users');
  tap.take();
  const [reads, trips] = [[], []];
  while (reads.length < 6) {
    reads.push(profile());
    await expect.poll(() => trips.push(...tap.take())).toBeGreaterThanOrEqual(reads.length);
  }
  await blocker.query('commit');
  expect((await Promise.all(reads)).map(({ status }) => status)).toEqual(Array(6).fill(200));
  expect([...trips, ...tap.take()]).toHaveLength(6);
});

test('when another process adds a column, prepared reads go on, and are soon prepared anew', async () => {
  const { storage, tap, server } = await startTapped();
  const visitor = await rememberedVisitor(server);
  const tripsOfVisit = async () => {
    tap.take();
    expect((await visitor.open('/account')).status).toBe(200);
    return tap.take().length;
  };
  const before = await tripsOfVisit();
  await storage.sql('alter table users add column x text');
  // Each stale connection costs one more round trip, and there are at most ten.
  for (let round = 0; round < 10; round++) await tripsOfVisit();
  expect(await tripsOfVisit()).toBe(before);
});
