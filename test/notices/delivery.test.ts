import { expect, onTestFinished, test } from 'vitest';
import { recentNotices } from '../../src/apps/notices/endpoints.js';
import { boundBacklogs } from '../../src/apps/notices/switching.js';
import { queueNotices } from '../../src/notices/queue.js';
import { randomId } from '../../src/platform/random.js';
import { readSettings } from '../../src/server/settings/settings.js';
import { startServer } from '../../src/server/start.js';
import { serve } from '../support/command.js';
import { openShop } from '../support/people/console.js';
import { DAY, logIn, news, openAs, pat } from '../support/people/flows.js';
import { ADMIN_KEY, admin } from '../support/people/hand-off.js';
import { arrivals, deliver, opened, startWithEndpoints, typesTold } from '../support/servers/receiver.js';

async function stage(change, options) {
  const made = await startWithEndpoints((parts) => {
    parts.seed.notices = [];
    change?.(parts);
  }, options);
  const { deps } = made.provider.server;
  const endpointOf = async (clientId = 'shop-web') =>
    deps.store.noticeEndpoints.ofApplication((await deps.store.clients.find(clientId)).application.id);
  const queue = async (count = 1, clientId = undefined) => {
    const to = await endpointOf(clientId);
    const notices = Array.from({ length: count }, () => ({
      type: 'account.deleted',
      to,
      userId: randomId(),
      applicationId: to.applicationId,
    }));
    await queueNotices({ ...deps, wakeDispatcher: () => undefined }, notices);
  };
  const log = async () => recentNotices(deps, (await endpointOf()).id);
  return { ...made, deps, endpointOf, queue, log };
}

test('only 2xx counts: it is tried again within 10 s under one id, for three days, and then the company is mailed', async () => {
  const { provider, receiver, arrived, queue, log, endpointOf } = await stage();
  const statuses = [500, 302, 404, 429];
  receiver.answer = () => statuses.shift() ?? 503;
  await queue();
  const start = provider.now;
  const tries = await arrived();
  provider.advance(9);
  tries.push(...(await arrived()));
  expect(tries).toHaveLength(2);

  for (let [notice] = await log(); notice.state === 'pending'; [notice] = await log()) {
    provider.now = notice.dueAt;
    tries.push(...(await arrived()));
  }
  expect((provider.now - start) / 1000 / DAY).toBeCloseTo(3.2, 0);
  expect(tries.length).toBeGreaterThan(12);
  expect(new Set(tries.map(({ path, headers, body }) => [path, headers['webhook-id'], body].join())).size).toBe(1);
  expect((await endpointOf()).off.cause).toBe('failing');
  expect((await provider.newMail()).map(({ to, subject }) => [to, subject])).toEqual([
    [pat.email, expect.stringContaining('switched off')],
  ]);
  expect(JSON.stringify(await provider.dump())).not.toMatch(/a private answer|whsec_/);
});

test('one success ends a run of failures, so the endpoint stays on', async () => {
  const { provider, receiver, arrived, queue, endpointOf } = await stage();
  for (const status of [500, 200, 500]) {
    receiver.answer = () => status;
    await queue();
    await arrived();
    provider.advance(2 * DAY);
  }
  await arrived();
  expect((await endpointOf()).off).toBeUndefined();
});

test('a 410 switches it off at once, and switching it on sends what it missed', async () => {
  const { provider, receiver, arrived, queue, endpointOf } = await stage();
  receiver.answer = () => 410;
  await queue();
  const [first] = await arrived();
  await queue();
  provider.advance(3600);
  expect(await arrived()).toEqual([]);
  expect(await provider.newMail()).toHaveLength(1);

  receiver.answer = () => 200;
  await admin(provider, 'POST', `/notice-endpoints/${(await endpointOf()).id}/switch-on`);
  const ids = (await arrived()).map(({ headers }) => headers['webhook-id']);
  expect(ids).toHaveLength(2);
  expect(ids).toContain(first.headers['webhook-id']);
});

test('nothing is sent by hand to an endpoint that is off, and its log stays as it was', async () => {
  const { provider, receiver, arrived, queue, endpointOf } = await stage();
  await queue();
  const [delivered] = await arrived();
  const stalePage = await (await openShop(provider)).follow('Notices');
  receiver.answer = () => 410;
  await queue();
  await arrived();
  const path = `/notice-endpoints/${(await endpointOf()).id}`;
  const log = async () => (await admin(provider, 'GET', `${path}/deliveries`)).body;
  const before = await log();

  for (const call of ['test', `deliveries/${delivered.headers['webhook-id']}/send-again`])
    expect(await admin(provider, 'POST', `${path}/${call}`)).toMatchObject({
      status: 409,
      body: { error_description: expect.stringContaining('Switch it on first') },
    });
  for (const button of ['Send Test', 'Send Again']) {
    const { text } = await stalePage.press(button);
    expect(text).toContain('Switched off');
    expect(text).not.toContain('on its way');
  }
  expect(await log()).toEqual(before);
});

test('an endpoint that hangs holds up no page and no other app', async () => {
  const { provider, receiver, queue } = await stage();
  receiver.answer = ({ path }) => (path === '/shop' ? new Promise(() => undefined) : 204);
  await queue(200);
  await logIn(provider);
  await logIn(provider, {}, { client: news });
  for (const name of ['Acme Shop', 'Globex News'])
    expect((await (await openAs(provider, pat, '/ap/adam')).press(`Remove ${name}`)).status).toBe(200);
  await expect.poll(() => receiver.requests.map(({ path }) => path).sort()).toEqual(['/news', '/shop', '/shop']);
});

test('a rotated secret signs beside the new one for a day', async () => {
  const { provider, arrived, queue, endpointOf } = await stage();
  const { secret } = (await admin(provider, 'POST', `/notice-endpoints/${(await endpointOf()).id}/rotate-secret`)).body;
  await queue();
  const [during] = await arrived();
  expect([opened(during).type, opened(during, secret).type]).toEqual(['account.deleted', 'account.deleted']);
  provider.advance(DAY);
  await queue();
  const [after] = await arrived();
  expect(opened(after, secret).type).toBe('account.deleted');
  expect(() => opened(after)).toThrow('No matching signature');
});

test("once the public URL is not on loopback, a stranger's loopback URL is not called, and a first party's is", async () => {
  const { provider, receiver, endpointOf } = await stage(({ seed }) =>
    Object.assign(seed.companies[1].applications[0], { firstParty: true }),
  );
  const ids = [(await endpointOf()).id, (await endpointOf('news-web')).id];
  await provider.restart({ seed: null, adminKey: ADMIN_KEY, publicUrl: 'https://login.example.test' });
  for (const id of ids) await admin(provider, 'POST', `/notice-endpoints/${id}/test`);
  expect(await typesTold(provider, receiver)).toEqual({ news: ['test'] });
  expect(await provider.sql("select outcome from notices where state = 'pending'")).toEqual([{ outcome: 'notPublic' }]);
});

test('the log and the queue are bounded', async () => {
  const { provider, receiver, arrived, queue, deps, endpointOf } = await stage();
  await queue(130);
  expect(await arrived()).toHaveLength(130);
  expect(await provider.count('notices')).toBe(100);

  receiver.answer = () => 500;
  await queue(30);
  await arrived();
  await boundBacklogs(deps, () => false, 20);
  expect((await endpointOf()).off).toBeUndefined();
  provider.advance(3600);
  await boundBacklogs(deps, () => false, 20);
  expect((await endpointOf()).off.cause).toBe('failing');
  expect(await provider.sql("select id from notices where state <> 'delivered'")).toHaveLength(20);

  provider.advance(30 * DAY);
  await provider.server.background.sweep.run();
  expect(await provider.count('notices')).toBe(0);
});

test('a removed endpoint is sent nothing of what waited for it', async () => {
  const { provider, arrived, queue, endpointOf } = await stage();
  await queue(3);
  await admin(provider, 'DELETE', `/notice-endpoints/${(await endpointOf()).id}`);
  expect([await arrived(), await provider.count('notices')]).toEqual([[], 0]);
});

test('two nodes send each notice once', async () => {
  const { provider, receiver, queue } = await stage();
  const settings = readSettings({
    port: 0,
    data: provider.data,
    databaseUrl: provider.databaseUrl,
    logLevel: 'silent',
  });
  const other = { server: await startServer(settings, { clock: { now: () => provider.now } }) };
  onTestFinished(other.server.close);
  await queue(60);
  await Promise.all([deliver(provider), deliver(other)]);
  const ids = receiver.requests.map(({ headers }) => headers['webhook-id']);
  expect([ids.length, new Set(ids).size]).toEqual([60, 60]);
});

test('a notice that was being sent at a kill -9 arrives afterwards, under the same id', async () => {
  const { provider, receiver } = await stage();
  await logIn(provider);
  await provider.server.close();
  const node = await serve(provider.flags);
  receiver.answer = () => new Promise(() => undefined);
  await (await openAs(node, pat, '/ap/adam')).press('Remove');
  await expect.poll(() => receiver.requests.length).toBe(1);
  await node.stop('SIGKILL');

  receiver.answer = () => 204;
  provider.now = Date.now() + 20_000;
  provider.port = 0;
  await provider.start({ seed: null });
  const [cut, whole] = await arrivals(provider, receiver);
  expect([whole.headers['webhook-id'], opened(whole)]).toEqual([cut.headers['webhook-id'], opened(cut)]);
});
