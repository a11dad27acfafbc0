import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { tapPostgres } from '../../scripts/postgres-tap.js';
import { apiCalls, doEverydayThings, isQuery, start } from '../support/everyday.js';
import { logIn, rememberedVisitor } from '../support/flows.js';
import { newStorage } from '../support/storage.js';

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
  for (const statement of statements) {
    const { rows } = await client.query(`explain (generic_plan, format json) ${statement}`);
    expect(stepsOf(rows[0]['QUERY PLAN'][0].Plan).filter(readsWhole), statement).toEqual([]);
  }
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

test("on PostgreSQL, a remembered user's login takes 11 round trips up to its tokens", async () => {
  const { tap, server } = await startTapped();
  const visitor = await rememberedVisitor(server);
  await logIn(server, {}, { visitor });
  tap.take();
  await logIn(server, {}, { visitor });
  expect(tap.take()).toHaveLength(11);
});
