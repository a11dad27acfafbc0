import { execFileSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { startPostgres } from '../../scripts/postgres-server.js';
import { tapPostgres } from '../../scripts/postgres-tap.js';
import { inspectPostgres } from '../../src/store/postgres/inspect.js';
import { openPostgres } from '../../src/store/postgres/open.js';
import { serve } from '../support/command.js';
import {
  authorizePath,
  call,
  codeFor,
  exchange,
  logIn,
  pat,
  profile,
  refresh,
  rememberedVisitor,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { EXAMPLE_SEED, startProvider } from '../support/provider.js';
import { queryPostgres } from '../support/servers/postgres.js';
import { newStorage } from '../support/servers/storage.js';

const outcomeOf = ({ status, body }) => `${status} ${body.error ?? ''}`.trim();
const UNAVAILABLE = '503 temporarily_unavailable';

test('while PostgreSQL is down, callers are told to try again and never that their token is bad; then it recovers', async () => {
  const postgres = await startPostgres();
  onTestFinished(postgres.remove);
  const server = await serve([...(await newStorage('postgres', postgres.url)).flags, '--seed', EXAMPLE_SEED]);
  const visitor = await rememberedVisitor(server);
  const tokens = await logIn(server);
  const seen = new Set();
  let isLoading = true;
  const logInAgain = async () => {
    let page = await visitor.open(authorizePath());
    if (page.status === 200) page = await page.submit();
    if (page.location && page.answer.code) return exchange(server, page.answer.code);
    return {
      status: page.location ? 503 : page.status,
      body: page.location ? page.answer : { error: 'temporarily_unavailable' },
    };
  };
  const load = [
    () => profile(server, tokens.access_token),
    () => refresh(server, tokens.refresh_token),
    logInAgain,
  ].map(async (work) => {
    while (isLoading) seen.add(outcomeOf(await work()));
  });

  for (const mode of ['fast', 'immediate']) {
    await postgres.stop(mode);
    const refused = await profile(server, tokens.access_token);
    expect([outcomeOf(refused), refused.headers.get('retry-after')]).toEqual([UNAVAILABLE, '5']);
    expect([(await call(server, '/healthz')).status, (await call(server, '/readyz')).status]).toEqual([200, 503]);
    await postgres.start();
    await expect.poll(async () => (await call(server, '/readyz')).status).toBe(200);
  }
  isLoading = false;
  await Promise.all(load);
  expect([...seen].sort()).toEqual(['200', UNAVAILABLE]);
  expect(outcomeOf(await logInAgain())).toBe('200');
});

const readiness = async (server) => (await call(server, '/readyz')).status;

async function startPrimaryAndStandby() {
  const primary = await startPostgres();
  onTestFinished(primary.remove);
  const provider = await startProvider({ databaseUrl: primary.url });
  const standby = await primary.startStandby();
  onTestFinished(standby.remove);
  return { primary, standby, provider };
}

test("while the database's name points at a standby it is not ready, and then it heals at once", async () => {
  const { primary, standby, provider } = await startPrimaryAndStandby();
  const name = await tapPostgres(primary.url);
  onTestFinished(name.close);
  await provider.restart({ databaseUrl: name.url });
  const { access_token } = await logIn(provider);

  name.pointAt(standby.url);
  await primary.stop('fast');
  await primary.start();
  const during = await Promise.all(Array.from({ length: 10 }, () => profile(provider, access_token)));
  expect([await readiness(provider), ...new Set(during.map(outcomeOf))]).toEqual([503, UNAVAILABLE]);

  name.pointAt(primary.url);
  await expect.poll(() => readiness(provider)).toBe(200);
  for (const tokens of await Promise.all([1, 2, 3].map(() => logIn(provider))))
    expect(tokens).toHaveProperty('access_token');
});

test('of several hosts the primary is used, and followed when another takes over', async () => {
  const { primary, standby, provider } = await startPrimaryAndStandby();
  await expect(openPostgres(standby.url)).rejects.toThrow(/it is a standby. Name the primary/);
  expect(await inspectPostgres(standby.url)).toMatchObject({ isStandby: true, isReadOnly: true });

  const databaseUrl = `postgres://foyer@127.0.0.1:${standby.port},127.0.0.1:${primary.port}/postgres`;
  expect(await inspectPostgres(databaseUrl)).toMatchObject({ isStandby: false, isReadOnly: false });
  await provider.restart({ databaseUrl });
  expect(await logIn(provider)).toHaveProperty('access_token');

  await primary.stop();
  expect(await readiness(provider)).toBe(503);
  await expect(openPostgres(databaseUrl)).rejects.toThrow(/standby \(127.0.0.1:\d+\); connect ECONNREFUSED/);
  await queryPostgres(standby.url, 'select pg_promote()');
  await expect.poll(() => readiness(provider)).toBe(200);
  expect(await logIn(provider)).toHaveProperty('access_token');
});

test('while the database is read-only it is not ready but reads go on, and no such connection is kept', async () => {
  const storage = await newStorage('postgres');
  const provider = await startProvider({ databaseUrl: storage.databaseUrl });
  const { access_token } = await logIn(provider);
  const alter = (change) => queryPostgres(storage.serverUrl, `alter database ${storage.name} ${change}`);

  await alter('set default_transaction_read_only = on');
  await provider.restart({ databaseUrl: storage.databaseUrl, seed: null });
  const during = await Promise.all(Array.from({ length: 10 }, () => profile(provider, access_token)));
  expect([await readiness(provider), ...new Set(during.map(outcomeOf))]).toEqual([503, '200']);

  await alter('reset default_transaction_read_only');
  await expect.poll(() => readiness(provider)).toBe(200);
  for (const tokens of await Promise.all([1, 2, 3].map(() => logIn(provider))))
    expect(tokens).toHaveProperty('access_token');
});

test('on a full disk writes are refused as temporary, reads go on, and nothing is lost', async () => {
  const server = await serve([...(await newStorage('sqlite')).flags, '--seed', EXAMPLE_SEED]);
  const visitor = await rememberedVisitor(server);
  const [tokens, code] = [await logIn(server), await codeFor(server)];
  // With a file size limit of zero, every write of the process fails, as it would with no space left.
  const limitFiles = (size) => execFileSync('prlimit', [`--pid=${server.child.pid}`, `--fsize=${size}:`]);

  limitFiles(0);
  expect(outcomeOf(await exchange(server, code))).toBe(UNAVAILABLE);
  expect((await (await visitor.open(authorizePath())).submit()).answer.error).toBe('temporarily_unavailable');
  expect([
    outcomeOf(await profile(server, tokens.access_token)),
    outcomeOf(await refresh(server, tokens.refresh_token)),
  ]).toEqual(['200', '200']);
  limitFiles('unlimited');
  expect(outcomeOf(await exchange(server, code))).toBe('200');
});

test('a flood of sign-ins is shed with Retry-After, while profile reads go on', async () => {
  const provider = await startProvider();
  const { access_token } = await logIn(provider);
  const form = await new Visitor(provider).open(authorizePath());
  let answered = 0;
  const flood = Array.from({ length: 400 }, () => form.submit(pat).finally(() => answered++));
  const shed = await Promise.any(
    flood.map(async (answer) => ((await answer).status === 429 ? answer : Promise.reject())),
  );
  expect([(await profile(provider, access_token)).status, shed.headers.get('retry-after')]).toEqual([200, '5']);
  expect(answered).toBeLessThan(400);
  expect(new Set((await Promise.all(flood)).map(({ status }) => status))).toEqual(new Set([303, 429]));
});
