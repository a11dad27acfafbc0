import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runFoyer, serve } from '../support/command.js';
import {
  authorizePath,
  call,
  codeFor,
  exchange,
  logIn,
  openAs,
  pat,
  profile,
  refresh,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { EXAMPLE_SEED, startProvider } from '../support/provider.js';
import { newStorage } from '../support/servers/storage.js';

test('nodes that start together migrate and seed once, and then act as one', async () => {
  const storage = await newStorage();
  const env = { FOYER_MASTER_KEY: 'the one key that all these nodes share' };
  const [one, two] = await Promise.all(
    [1, 2].map(() => serve([...storage.flags, '--seed', EXAMPLE_SEED, '--public-url', 'http://localhost'], { env })),
  );
  expect(await Promise.all(['users', 'clients', 'keys'].map((table) => storage.count(table)))).toEqual([2, 6, 5]);

  // Each request of this browser goes to the other node.
  const visitor = Object.assign(new Visitor(one), { headers: { 'sec-fetch-site': 'same-origin' } });
  const open = visitor.open.bind(visitor);
  let requests = 0;
  visitor.open = (path, init) => open([one, two][requests++ % 2].url + path, init);
  const code = await codeFor(one, {}, { visitor });
  const raced = await Promise.all(Array.from({ length: 20 }, (_, index) => exchange([one, two][index % 2], code)));
  const winners = raced.filter(({ status }) => status === 200);
  expect(winners).toHaveLength(1);

  const tokens = winners[0].body;
  const statuses = () =>
    Promise.all(
      [one, two]
        .flatMap((node) => [profile(node, tokens.access_token), refresh(node, tokens.refresh_token)])
        .map(async (answer) => (await answer).status),
    );
  expect(await statuses()).toEqual([200, 200, 200, 200]);
  await (await openAs(one, pat, '/ap/adam')).press('Remove');
  expect(await statuses()).toEqual([400, 400, 400, 400]);

  const forms = await Promise.all([one, two].map((node) => new Visitor(node).open(authorizePath())));
  const guesses = await Promise.all(
    Array.from({ length: 20 }, (_, index) => forms[index % 2].submit({ ...pat, password: 'wrong' })),
  );
  expect(guesses.filter(({ status }) => status === 400)).toHaveLength(5);
});

test('workers share a port and their metrics, a dead one is replaced, and all stop cleanly', async () => {
  const storage = await newStorage();
  const server = await serve([...storage.flags, '--seed', EXAMPLE_SEED, '--workers', '2', '--metrics-port', '0']);
  const [, metricsPort] = await server.waitFor(/Metrics are at \S+ on [\d.]+:(\d+)/);
  const { access_token } = await logIn(server);
  const reads = await Promise.all(Array.from({ length: 20 }, () => profile(server, access_token)));
  expect(reads.map(({ status }) => status)).toEqual(Array(20).fill(200));
  const metrics = async () => (await fetch(`http://127.0.0.1:${metricsPort}/metrics`)).text();
  await expect.poll(metrics).toMatch(/foyer_requests_total\{[^}]*route="\/user\/profile"[^}]*\} 20\n/);
  expect((await call(server, '/metrics')).status).toBe(404);

  const workers = () => server.childIds();
  const [victim] = workers();
  expect(workers()).toHaveLength(2);
  process.kill(victim, 'SIGKILL');
  await server.waitFor(/is being replaced/);
  await expect.poll(() => workers().filter((id) => id !== victim).length).toBe(2);
  expect((await server.stop()).code).toBe(0);
});

test('when no worker is left and none can start, the server exits with 1', async () => {
  const storage = await newStorage();
  const env = { FOYER_MASTER_KEY: 'first '.repeat(8), FOYER_NEW_MASTER_KEY: 'second '.repeat(8) };
  const server = await serve([...storage.flags, '--workers', '2'], { env });
  expect((await runFoyer(['keys', 'change-master', ...storage.flags], { env })).stdout).toContain('--workers');
  for (const worker of server.childIds()) process.kill(worker, 'SIGKILL');
  expect(await server.ended).toMatchObject({ code: 1, stdout: expect.stringMatching(/master key .* is wrong/) });
});

test('a change of the master key that is under way is left alone by a second one', async () => {
  const provider = await startProvider();
  const next = join(provider.data, 'master.key.next');
  writeFileSync(next, 'the other run');
  expect(await runFoyer(['keys', 'change-master', ...provider.flags])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('under way'),
  });
  expect(readFileSync(next, 'utf8')).toBe('the other run');
  await provider.restart();
});
