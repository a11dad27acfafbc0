import { expect, test } from 'vitest';
import { openShop } from '../support/people/console.js';
import {
  authorizePath,
  blog,
  codePair,
  DAY,
  exchange,
  logIn,
  logInDevice,
  openAs,
  pat,
  poll,
  profile,
  refresh,
  zoe,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider } from '../support/provider.js';

const openMetrics = async (provider) => (await openShop(provider)).follow('Metrics');
const failuresOn = (page) => page.dom.querySelectorAll('.row').map((row) => row.structuredText);

test('each day has its sign-ins, new users, consents and removals, as charts, a table and CSV', async () => {
  const provider = await startProvider();
  const dateNow = () => new Date(provider.now).toISOString().slice(0, 10);
  const first = dateNow();
  await logIn(provider);
  await logIn(provider);
  await logIn(provider, {}, { client: blog });
  await (await (await new Visitor(provider).open(authorizePath())).submit(zoe)).press('Cancel');
  provider.advance(DAY);
  await logInDevice(provider, {}, { user: zoe });
  await (await openAs(provider, pat, '/ap/adam')).press('Remove Acme Shop');
  await provider.restart();

  const page = await (await openMetrics(provider)).follow('7 days');
  expect(page.dom.querySelectorAll('figcaption').map((caption) => caption.text)).toEqual([
    'Sign-ins3',
    'New users2',
    'Consents allowed2',
    'Consents denied1',
    'Removals1',
  ]);
  expect(
    page.dom
      .querySelectorAll('.chart:first-child rect title')
      .map((title) => title.text)
      .slice(-2),
  ).toEqual([`${first}: 2`, `${dateNow()}: 1`]);
  const lines = (await page.follow('Download CSV')).html.trim().split('\r\n');
  expect([lines.length, lines[0], ...lines.slice(-2)]).toEqual([
    8,
    'Date,Sign-ins,New users,Consents allowed,Consents denied,Removals',
    `${first},2,1,1,1,0`,
    `${dateNow()},1,1,1,0,1`,
  ]);
  expect(page.dom.querySelectorAll('tbody tr').map((row) => row.childNodes.map((cell) => cell.text).join())).toEqual(
    lines.slice(1).reverse(),
  );

  provider.advance(399 * DAY);
  await provider.server.background.sweep.run();
  // The last day's four figures, and four steps of its funnel.
  expect(await provider.count('daily_counts')).toBe(8);
});

test('failed requests show their id, cause and remedy, and nothing that the caller sent', async () => {
  const provider = await startProvider();
  const tokens = await logIn(provider);
  const visitor = new Visitor(provider);
  const slash = await visitor.open(authorizePath({ redirect_uri: 'https://shop.example.test/cb/' }));
  await visitor.open(authorizePath({ redirect_uri: `https://x.test/?${pat.email}` }));
  await visitor.open(authorizePath({ scope: `'«»${pat.email}` }));
  await refresh(provider, tokens.refresh_token, { scope: tokens.access_token });
  const wrongSecret = await exchange(provider, 'x', { client_secret: 'my other secret' });
  await exchange(provider, 'x', {}, blog);
  await poll(provider, (await codePair(provider)).body);
  provider.advance(3600);
  await profile(provider, tokens.access_token);

  const failures = failuresOn(await openMetrics(provider));
  expect(failures).toHaveLength(6);
  expect(failures[0]).toMatch(/GET \/user\/profile invalid_token.*It has expired.*What to do: .*refresh token/s);
  expect(failures[1]).toContain(wrongSecret.body.request_id);
  expect(failures[5]).toMatch(
    new RegExp(`Register it.*by a trailing slash.*${slash.headers.get('x-amzn-requestid')}`, 's'),
  );
  const stored = JSON.stringify(await provider.sql('select * from failed_requests'));
  for (const sent of [pat.email, tokens.access_token.slice(0, 40), 'my other secret'])
    expect(stored).not.toContain(sent);
});

test('the list is bounded, and counting waits for a batch to write', async () => {
  const provider = await startProvider();
  await provider.server.background.stop();
  const before = await provider.dump();
  for (let round = 0; round < 2; round++) {
    await Promise.all(Array.from({ length: 30 }, () => exchange(provider, 'x')));
    if (round === 0) expect(await provider.dump()).toEqual(before);
    expect(failuresOn(await openMetrics(provider))).toHaveLength(25);
  }
});

test('scopes that a login went on without are a hint, and no failure', async () => {
  const provider = await startProvider();
  expect((await openMetrics(provider)).text).not.toContain('Hints');
  await logIn(provider, { scope: 'openid roles' });
  const { text } = await openMetrics(provider);
  expect(text).toMatch(/No request has failed.*Hints.*Scopes were left out.*went on without: roles/s);
});
