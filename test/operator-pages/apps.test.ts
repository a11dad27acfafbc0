import { describe, expect, test } from 'vitest';
import { register, registered } from '../support/people/agents.js';
import { factsOf, openShop, problemsOf } from '../support/people/console.js';
import { authorizePath, blog, logIn, news, openAs, pat, profile, zoe } from '../support/people/flows.js';
import { asAdmin, asSupport, olga, seedWithAdmins } from '../support/people/operators.js';
import { sharedProvider } from '../support/provider.js';

const provider = sharedProvider({
  selfRegistration: 'open',
  seed: seedWithAdmins(({ seed }) =>
    seed.companies.push({
      name: 'Émile & Söhne',
      applications: [{ name: 'Café ÖL', privacyUrl: 'https://oil.test/' }],
    }),
  ),
});
const namesOn = (page) => page.dom.querySelectorAll('a.row strong bdi').map(({ text }) => text);
const openApp = async (name, as = asAdmin) => (await as(provider, `/admin/apps?search=${name}`)).follow(name);
const agent = (client_name, host) => ({ client_name, redirect_uris: [`https://${host}/cb`] });

describe('the list', () => {
  let visitor;
  const find = (query) => visitor.open(`/admin/apps?${new URLSearchParams(query)}`);

  test('comes in pages, newest first, with each application once', async () => {
    for (let count = 0; count < 27; count++) {
      provider.advance(count % 3 === 0 ? 1 : 0);
      await registered(provider, agent(`Robot ${count}`, `r${count}.robots.test`));
    }
    const first = await asSupport(provider, '/admin/apps');
    visitor = first.visitor;
    const second = await first.follow('Older');
    expect([namesOn(first).length, new Set([...namesOn(first), ...namesOn(second)]).size]).toEqual([25, 31]);
    expect(namesOn(first).slice(0, 3).sort()).toEqual(['Robot 24', 'Robot 25', 'Robot 26']);
    expect(second.text).not.toContain('Older');
    expect(namesOn(await (await find({ search: 'robot', show: 'self-registered' })).follow('Older'))).toHaveLength(2);
    expect(namesOn(await find({ cursor: '9-\0', show: 'constructor' }))).toEqual(namesOn(first));
  });

  test.each([
    [' SHOP  acme ', ['Acme Shop']],
    ['acmeshop', ['Acme Shop']],
    ['cafe öl', ['Café ÖL']],
    ['émile', ['Café ÖL']],
    ['news-web', ['Globex News']],
    ['blog.example.test', ['Acme Blog']],
    ['https://R12.robots.test/cb?x=1', ['Robot 12']],
    ['%', []],
    ['returnUrls', []],
    ["\0' or 1=1", []],
  ])('finds by %j', async (search, names) => {
    expect(namesOn(await find({ search }))).toEqual(names);
  });

  test('filters', async () => {
    await provider.sql("update applications set verified = 1 where name = 'Robot 1'");
    await provider.sql("update applications set suspended_at = 1 where name = 'Robot 2'");
    expect(namesOn(await find({ show: 'verified' }))).toEqual(['Robot 1']);
    expect(namesOn(await find({ show: 'suspended' }))).toEqual(['Robot 2']);
    expect(namesOn(await find({ show: 'ordinary' }))).toHaveLength(4);
    expect(namesOn(await find({ show: 'self-registered', search: 'acme' }))).toEqual([]);
  });
});

test('support sees an application, its people and its figures, with no secret and nothing to press', async () => {
  await logIn(provider);
  const page = await openApp('Acme Shop', asSupport);
  expect(['Company', 'Members', 'Connected users'].flatMap((label) => factsOf(page, label))).toEqual([
    'Acme',
    pat.email,
    '1',
  ]);
  expect(factsOf(page, 'Return hosts')[0]).toContain('shop.example.test');
  expect(page.text).toMatch(/shop-web.*shop-tv|shop-tv.*shop-web/s);
  expect(page.dom.querySelector('figcaption').text).toBe('Sign-ins1');
  expect(page.html).not.toContain('secret-for-local');
  expect(page.dom.querySelectorAll('main form, main .button')).toEqual([]);
});

test('suspending, groups and the rate each stop a token that was issued, until they are undone', async () => {
  const { access_token } = await logIn(provider, {}, { client: blog });
  const status = async () => (await profile(provider, access_token)).status;
  let page = await openApp('Acme Blog');
  for (const [stop, values, refusal, undo, blank] of [
    ['Suspend', {}, 400, 'Resume', {}],
    ['Save groups', { groups: 'staff, night shift' }, 400, 'Save groups', { groups: '' }],
    ['Save rate', { rate: ' 1 ' }, 429, 'Save rate', { rate: '' }],
  ]) {
    page = await page.press(stop, values);
    await status();
    expect([stop, await status()]).toEqual([stop, refusal]);
    page = await page.press(undo, blank);
    expect(await status()).toBe(200);
  }
  const refused = await page.press('Save rate', { rate: 'lots' });
  expect([refused.status, refused.field('rate').getAttribute('value')]).toEqual([400, 'lots']);
  expect(problemsOf(await page.press('Save groups', { groups: 'x'.repeat(101) }))).toHaveLength(1);
  expect(await provider.sql("select distinct actor from audit_events where subject like 'apps %'")).toEqual([
    { actor: 'id:olga' },
  ]);
});

test('an admin verifies, makes first party, and gives and takes scopes', async () => {
  const consent = () => openAs(provider, zoe, authorizePath({}, blog));
  let page = await (await openApp('Acme Blog')).press('Verify');
  expect((await consent()).text).toContain('Verified by');
  page = await page.press('Take the mark off');
  expect((await consent()).text).not.toContain('Verified by');
  page = await page.press('Make first party');
  expect((await consent()).answer).toHaveProperty('code');
  page = await (await page.press('Make third party')).press('Allow orders:read');
  const scopeAnswer = () => openAs(provider, zoe, authorizePath({ scope: 'orders:read' }, blog));
  expect((await scopeAnswer()).text).toContain('See your order history');
  await page.press('Take back orders:read');
  expect((await scopeAnswer()).answer.error).toBe('invalid_scope');
});

test.each(['Verify', 'Make first party'])('%s holds only for what the page showed', async (button) => {
  const page = await openApp('Acme Shop');
  const name = `Acme Shop ${button.length}`;
  await (await (await openShop(provider)).follow('Edit')).submit({ name });
  const again = await page.press(button);
  expect([again.status, again.title]).toEqual([409, name]);
  expect(await provider.sql('select verified, first_party from applications where name = ?', name)).toEqual([
    { verified: 0, first_party: 0 },
  ]);
});

test("a self-registered application's host is suspended and let in again, from its page or the list", async () => {
  await registered(provider, agent('Crawler', 'eu.crawl.test'));
  const newcomer = async () => (await register(provider, agent('Other', 'eu.crawl.test'))).status;
  const page = await (await openApp('Crawler')).press('Suspend host');
  expect([page.title, page.text.includes('This application is suspended'), await newcomer()]).toEqual([
    'Crawler',
    true,
    400,
  ]);
  const list = await (await page.press('Let in again')).follow('Apps');
  expect(await newcomer()).toBe(201);

  expect(problemsOf(await list.press('Suspend host', { host: 'crawl.test/x' }))).toHaveLength(1);
  const wider = await list.press('Suspend host', { host: ' HTTPS://Crawl.test ' });
  expect((await wider.follow('Crawler')).text).toContain('Suspended with crawl.test');
  await wider.press('Let in again crawl.test');
  expect(await newcomer()).toBe(201);
});

test('deleting takes a recent sign-in and a confirmation, and ends its tokens', async () => {
  const { access_token } = await logIn(provider, {}, { client: news });
  const page = await openApp('Globex News');
  const stale = await page.follow('Delete');
  provider.advance(16 * 60);
  const signIn = await stale.press('Delete');
  expect((await profile(provider, access_token)).status).toBe(200);
  const confirm = await signIn.submit(olga);
  expect(confirm.title).toBe('Delete Globex News?');
  expect((await confirm.press('Delete')).text).toContain('is deleted');
  expect([(await profile(provider, access_token)).status, (await page.visitor.open(page.url)).status]).toEqual([
    400, 404,
  ]);
});
