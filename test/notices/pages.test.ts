import { expect, test } from 'vitest';
import { clientPath } from '../../src/http/console/paths.js';
import { openShop, problemsOf } from '../support/people/console.js';
import { logIn, news, openAs, pat } from '../support/people/flows.js';
import { asAdmin, seedWithAdmins } from '../support/people/operators.js';
import { startProvider } from '../support/provider.js';
import { arrivals, opened, startReceiver, startWithEndpoints } from '../support/servers/receiver.js';

const secretOn = (page) => page.dom.querySelector('.copyable').text;

test.each([
  ['a developer', async (provider, url) => (await (await openShop(provider)).follow('Notices')).submit({ url })],
  [
    'an admin',
    async (provider, url) =>
      (await (await asAdmin(provider, '/admin/notices')).follow('Add an endpoint')).submit({ url }),
  ],
])('%s sets an endpoint up, tests it, mends it, rotates its secret and removes it', async (_who, save) => {
  const receiver = await startReceiver(() => 500);
  const provider = await startProvider({ seed: seedWithAdmins() });
  const refused = await save(provider, 'example.test/<b>');
  expect([refused.status, refused.field('url').getAttribute('value')]).toEqual([400, 'example.test/<b>']);
  expect(problemsOf(refused)).toEqual([expect.stringContaining('not a whole URL')]);

  const page = await refused.submit({ url: ` ${receiver.url}/hook?key=hush ` });
  const secret = secretOn(await page.follow('Show Secret'));
  await page.press('Send Test');
  const [first] = await arrivals(provider, receiver);
  expect([first.path, opened(first, secret).type]).toEqual(['/hook?key=hush', 'test']);
  const log = await page.visitor.open(page.url);
  expect(log.text).toMatch(/Failing.*Answered 500 · Next try.*Waiting/s);
  expect(log.text).not.toContain('a private answer');

  receiver.answer = () => 410;
  await log.press('Send Again');
  await arrivals(provider, receiver);
  const [mail] = await provider.newMail();
  expect(page.url).toContain(mail.link);
  const off = await page.visitor.open(page.url);
  expect(off.text).toContain('because it answered 410');

  receiver.answer = () => 200;
  const rotated = secretOn(await (await off.follow('Show Secret')).press('Rotate'));
  await off.press('Switch On');
  const [again] = await arrivals(provider, receiver);
  expect([rotated === secret, again.headers['webhook-id'], opened(again, rotated)]).toEqual([
    false,
    first.headers['webhook-id'],
    opened(again, secret),
  ]);
  expect((await page.visitor.open(page.url)).text).toMatch(/Answered 200.*Delivered/s);

  expect((await (await page.follow('Remove')).submit()).text).toContain('The endpoint is removed');
  expect([await provider.count('notice_endpoints'), await provider.count('notices')]).toEqual([0, 0]);
  expect(JSON.stringify([await provider.sql('select * from audit_events'), provider.logs])).not.toMatch(/hush|whsec_/);
});

test('the secret takes a recent sign-in, and the buttons cannot flood a server', async () => {
  const { provider, arrived } = await startWithEndpoints();
  const tab = await (await openShop(provider)).follow('Notices');
  const statuses = [];
  for (let count = 0; count < 32; count++) statuses.push((await tab.press('Send Test')).status);
  expect([statuses.at(0), statuses.at(-1)]).toEqual([200, 429]);
  expect(await arrived()).toHaveLength(statuses.filter((status) => status === 200).length);

  provider.advance(16 * 60);
  expect((await tab.follow('Show Secret')).field('password')).toBeTruthy();
});

test("a developer cannot send another app's notice again", async () => {
  const { provider, arrived } = await startWithEndpoints();
  await logIn(provider, {}, { client: news });
  await (await openAs(provider, pat, '/ap/adam')).press('Remove');
  const theirs = (await arrived()).find(({ path }) => path === '/news').headers['webhook-id'];
  const tab = await (await (await openShop(provider)).follow('Notices')).press('Send Test');
  await arrived();
  for (const notice of [theirs, '\0']) expect((await tab.press('Send Again', { notice })).status).toBe(200);
  expect(await arrived()).toEqual([]);
});

test('a back-channel logout URL is one of a web client’s settings', async () => {
  const provider = await startProvider();
  const form = await openAs(provider, pat, clientPath(await provider.server.deps.store.clients.find('shop-web')));
  expect(problemsOf(await form.submit({ backchannelLogoutUrl: 'https://10.0.0.8/out' }))).toEqual([
    expect.stringContaining('not public'),
  ]);
  expect((await form.submit({ backchannelLogoutUrl: 'https://shop.example.test/out' })).text).toContain(
    'https://shop.example.test/out',
  );
});
