import Sqlite from 'better-sqlite3';
import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { tapPostgres } from '../../scripts/postgres-tap.js';
import { createServer } from '../../src/index.js';
import {
  logIn,
  logInDevice,
  openAs,
  pat,
  post,
  profile,
  refresh,
  rememberedVisitor,
  shop,
  token,
} from '../support/flows.js';
import { EXAMPLE_SEED } from '../support/provider.js';
import { newStorage } from '../support/storage.js';

/** Keys are few, and are read whole, in the background. */
const READ_WHOLE = /from "(keys|signing_keys)"/;
const isQuery = (statement) => /^(select|update|delete|insert)/.test(statement) && !READ_WHOLE.test(statement);

async function start(storage, databaseUrl) {
  // With no timers there is no background work to mistake for a request's.
  vi.useFakeTimers({ toFake: ['setInterval'] });
  const server = await createServer({
    port: 0,
    data: storage.data,
    databaseUrl,
    seed: EXAMPLE_SEED,
    logLevel: 'silent',
  }).finally(() => vi.useRealTimers());
  onTestFinished(server.close);
  return server;
}

async function startTapped() {
  const storage = await newStorage('postgres');
  const tap = await tapPostgres(storage.databaseUrl);
  onTestFinished(tap.close);
  return { storage, tap, server: await start(storage, tap.url) };
}

function apiCalls(server, { access_token, refresh_token }) {
  return {
    profile: () => profile(server, access_token),
    refresh: () => refresh(server, refresh_token),
    introspection: () => post(server, '/auth/o2/introspect', { ...shop, token: access_token }),
    clientCredentials: () => token(server, { ...shop, grant_type: 'client_credentials', scope: 'messaging:push' }),
  };
}

/** Signs in, logs in twice, calls every API, logs a TV in, and opens the console and Your Account. */
async function doEverydayThings(server) {
  const visitor = await rememberedVisitor(server);
  await logIn(server, {}, { visitor });
  for (const call of Object.values(apiCalls(server, await logIn(server, {}, { visitor }))))
    expect((await call()).status).toBe(200);
  expect(await logInDevice(server, {}, { visitor })).toHaveProperty('access_token');
  const settings = await (await openAs(server, pat, '/console', visitor)).follow('Acme Shop');
  const pages = [
    await settings.follow('Metrics'),
    await visitor.open('/account/security'),
    await (await visitor.open('/ap/adam')).press('Remove'),
  ];
  expect(pages.map(({ status }) => status)).toEqual([200, 200, 200]);
}

test('on SQLite, every everyday query searches an index', async () => {
  const storage = await newStorage('sqlite');
  await (await start(storage)).close();
  const server = await createServer({ port: 0, data: storage.data, logLevel: 'silent' });
  onTestFinished(server.close);
  const prepare = vi.spyOn(Sqlite.prototype, 'prepare');
  onTestFinished(() => prepare.mockRestore());
  await doEverydayThings(server);

  const statements = new Set(prepare.mock.calls.map(([statement]) => statement).filter(isQuery));
  expect(statements.size).toBeGreaterThan(25);
  for (const statement of statements) {
    const plan = await storage.sql(
      `explain query plan ${statement}`,
      ...Array(statement.split('?').length - 1).fill(null),
    );
    expect(
      plan
        .map(({ detail }) => detail)
        .filter((step) => /^SCAN (?!(\d+ )?CONSTANT|\d+-ROW VALUES)|AUTOMATIC/.test(step)),
      statement,
    ).toEqual([]);
  }
});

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
