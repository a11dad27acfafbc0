import { describe, expect, test } from 'vitest';
import { newNoticeSecret } from '../../src/notices/secrets.js';
import { callsTo } from '../admin/calling.js';
import { refusal } from '../support/people/flows.js';
import { ADMIN_KEY, admin } from '../support/people/hand-off.js';
import { seedWith, sharedProvider, startProvider } from '../support/provider.js';
import { arrivals, NOTICE_SECRET, opened, startReceiver } from '../support/servers/receiver.js';

const provider = sharedProvider({ adminKey: ADMIN_KEY });
const { api, make, makeApp, makeClient } = callsTo(provider);
const url = 'https://reports.example.test/notices';

describe('the admin API', () => {
  test("shows an application's secret once, keeps it through a new URL, and removes the endpoint with null", async () => {
    const receiver = await startReceiver();
    const app = await makeApp({ notices: { url } });
    const { secret, ...shown } = app.notices;
    expect(secret).toMatch(/^whsec_/);
    expect((await api('GET', app.path)).body.notices).toEqual(shown);
    expect((await api('PATCH', app.path, { ...app, notices: shown, name: 'Renamed' })).body.notices).toEqual(shown);
    expect((await api('PATCH', app.path, { notices: { url: receiver.url } })).body.notices).toEqual({
      ...shown,
      url: `${receiver.url}/`,
    });

    await api('POST', `/notice-endpoints/${shown.id}/test`);
    const [sent] = await arrivals(provider, receiver);
    expect(opened(sent, secret).data.application_id).toBe(app.id);
    const id = sent.headers['webhook-id'];
    const deliveries = `/notice-endpoints/${shown.id}/deliveries`;
    expect((await api('GET', deliveries)).body.items).toMatchObject([
      { id, type: 'test', state: 'delivered', outcome: '204' },
    ]);
    expect((await api('POST', `${deliveries}/msg_0/send-again`)).status).toBe(404);
    await api('POST', `${deliveries}/${id}/send-again`);
    expect(await arrivals(provider, receiver)).toMatchObject([{ headers: { 'webhook-id': id } }]);

    expect((await api('PATCH', app.path, { notices: null })).body.notices).toBeNull();
    expect((await api('GET', `/notice-endpoints/${shown.id}`)).status).toBe(404);
  });

  test.each([
    [{ url: 'reports.example.test' }, /notices.url.*whole URL/],
    [{ url: 'http://reports.example.test' }, /notices.url.*https/],
    [{ url: 'https://192.168.0.8/' }, /notices.url.*not public.*firstParty/],
    [{ url: 'https://me:hush@reports.example.test' }, /notices.url.*password/],
    [{ url, secret: 'hush' }, /notices.secret.*whsec_/],
    [{ url, secrt: NOTICE_SECRET }, /notices/],
    [url, /notices.*object/],
  ])('refuses %j, and changes nothing else', async (notices, reason) => {
    const app = await makeApp();
    expect(await api('PATCH', app.path, { name: 'Renamed', notices })).toMatchObject(
      refusal(400, 'invalid_request', reason),
    );
    expect((await api('GET', app.path)).body.name).toBe(app.name);
  });

  test("lets only the operator's own applications be on its network", async () => {
    const backchannelLogoutUrl = 'http://wiki.internal/out';
    const client = await makeClient();
    expect((await api('PATCH', client.path, { backchannelLogoutUrl })).status).toBe(400);
    await api('PATCH', `/applications/${client.applicationId}`, { firstParty: true });
    expect((await api('PATCH', client.path, { backchannelLogoutUrl })).body).toMatchObject({ backchannelLogoutUrl });
  });

  test('keeps at most ten endpoints for the operator, each URL once', async () => {
    const made = [];
    for (let count = 0; count < 10; count++)
      made.push(await make('notice-endpoints', { url: `http://127.0.0.1:1/${count}` }));
    expect(await api('POST', '/notice-endpoints', { url })).toMatchObject({ status: 409 });
    expect(await api('PATCH', made[0].path, { url: made[1].url })).toMatchObject({ status: 409 });
    expect((await api('GET', '/notice-endpoints')).body.items.map(({ secret }) => secret)).toEqual(
      Array(10).fill(undefined),
    );
    for (const { path } of made) expect((await api('DELETE', path)).status).toBe(204);
  });
});

describe('the seed', () => {
  const seedOf = (notices) => ({ adminKey: ADMIN_KEY, seed: seedWith(({ shop }) => Object.assign(shop, { notices })) });

  test('warns of an endpoint only once it has left the file', async () => {
    const own = await startProvider(seedOf({ url }));
    await own.restart(seedOf({ url }));
    expect(own.logs).toEqual([]);
    await own.restart(seedOf(undefined));
    expect(own.logs).toEqual([expect.stringContaining('endpoint at reports.example.test came from an earlier seed')]);
  });

  test('rotates a secret that it changes, and leaves alone what was changed or removed since', async () => {
    const receiver = await startReceiver();
    const own = await startProvider(seedOf(receiver.at('/one')));
    const [{ id }] = await own.sql('select id from notice_endpoints');
    const sent = async () => {
      await admin(own, 'POST', `/notice-endpoints/${id}/test`);
      return (await arrivals(own, receiver))[0];
    };
    const secret = newNoticeSecret();
    await own.restart(seedOf({ url: `${receiver.url}/two`, secret }));
    const both = await sent();
    expect([both.path, opened(both).type, opened(both, secret).type]).toEqual(['/two', 'test', 'test']);

    await admin(own, 'PATCH', `/notice-endpoints/${id}`, { url: `${receiver.url}/three` });
    await own.restart(seedOf({ url: `${receiver.url}/two` }));
    const kept = await sent();
    expect([kept.path, opened(kept, secret).type]).toEqual(['/three', 'test']);

    await admin(own, 'DELETE', `/notice-endpoints/${id}`);
    await own.restart(seedOf(receiver.at('/one')));
    expect(await own.count('notice_endpoints')).toBe(0);
  });

  test.each([
    [{ url, secret: 'hush' }, /notices.secret.*whsec_/s],
    [{ url: 'https://10.0.0.8/' }, /notices.url.*not public/s],
  ])('refuses %j by its place', async (notices, reason) => {
    await expect(startProvider(seedOf(notices))).rejects.toThrow(reason);
  });
});
