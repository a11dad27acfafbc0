import { beforeEach, expect, test } from 'vitest';
import { readRate } from '../../src/apps/fields.js';
import { runFoyer } from '../support/command.js';
import { succeed } from '../support/operator.js';
import { openShop } from '../support/people/console.js';
import {
  bearer,
  blog,
  call,
  codeFor,
  codePair,
  enterCode,
  exchange,
  logIn,
  poll,
  profile,
  refresh,
  refusal,
  shop,
  token,
} from '../support/people/flows.js';
import { seedWith, sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider({
  seed: seedWith(({ web }) => Object.assign(web, { rotateRefreshTokens: true, refreshGrace: '0' })),
});
const setRate = (rate) => provider.sql("update applications set rate = ? where name = 'Acme Shop'", rate);
const clientToken = (values) =>
  token(provider, { ...shop, grant_type: 'client_credentials', scope: 'messaging:push', ...values });
const statusesOf = async (times, send) => {
  const statuses = [];
  while (statuses.length < times) statuses.push((await send()).status);
  return statuses;
};

beforeEach(async () => {
  provider.advance(60);
  await setRate(null);
});

const withTokens = (send) => async () => {
  const tokens = await logIn(provider, { scope: 'openid profile' });
  return () => send(tokens);
};

test.each([
  ['a profile read', withTokens(({ access_token }) => profile(provider, access_token))],
  ['the older profile', withTokens(({ access_token }) => call(provider, '/ap/user/profile', bearer(access_token)))],
  ['userinfo', withTokens(({ access_token }) => call(provider, '/auth/o2/userinfo', bearer(access_token)))],
  ['a refresh that rotates', withTokens(({ refresh_token }) => refresh(provider, refresh_token))],
  ['client credentials', async () => clientToken],
  ['a code', () => codeFor(provider).then((code) => () => exchange(provider, code))],
  [
    "a device's code",
    async () => {
      const pair = (await codePair(provider)).body;
      await (await enterCode(provider, pair.user_code)).press('Allow');
      return () => poll(provider, pair);
    },
  ],
])('past the rate, %s waits, and the same call then works and counts', async (_, prepare) => {
  const send = await prepare();
  await setRate(1);
  await clientToken();
  provider.advance(15);
  const refused = await send();
  expect(refused).toMatchObject(refusal(429, 'too_many_requests', /1 a minute/));
  expect([refused.headers.get('retry-after'), refused.headers.get('www-authenticate')]).toEqual(['45', null]);
  provider.advance(45);
  expect([(await send()).status, (await clientToken()).status]).toEqual([200, 429]);
});

test("other apps are untouched, and the command's change counts at once", async () => {
  const { access_token } = await logIn(provider, {}, { client: blog });
  await setRate(2);
  expect(await statusesOf(3, clientToken)).toEqual([200, 200, 429]);
  expect(await statusesOf(3, () => profile(provider, access_token))).toEqual([200, 200, 200]);
  await succeed(provider, 'apps', 'set-rate', 'shop-web', '3/min');
  expect(await statusesOf(2, clientToken)).toEqual([200, 429]);
  expect((await runFoyer(['apps', 'set-rate', 'shop-web', '0', ...provider.flags])).stderr).toContain('is no rate');
  await setRate(null);
  expect(await statusesOf(2, clientToken)).toEqual([200, 200]);
});

test('someone with neither its secret nor its tokens uses up nothing', async () => {
  const spent = await codeFor(provider);
  await exchange(provider, spent);
  await setRate(1);
  const answers = [
    await clientToken({ client_secret: 'wrong' }),
    await clientToken({ client_secret: undefined }),
    // The app itself sends on whatever code a visitor brings to its return URL.
    await exchange(provider, 'made-up'),
    await exchange(provider, spent),
    await token(provider, { grant_type: 'refresh_token', client_id: 'shop-tv', refresh_token: 'made-up' }),
    await poll(provider, (await codePair(provider)).body),
    await profile(provider, 'made-up'),
  ];
  expect(answers.filter(({ status }) => status !== 400 && status !== 401)).toEqual([]);
  expect(await statusesOf(2, clientToken)).toEqual([200, 429]);
});

test("a seed sets it, Metrics shows it with the refusals, and a seed without one leaves the operator's", async () => {
  const own = await startProvider({ seed: seedWith((parts) => Object.assign(parts.shop, { rate: 2 })) });
  const { access_token } = await logIn(own);
  expect(await statusesOf(4, () => profile(own, access_token))).toEqual([200, 429, 429, 429]);
  const page = await (await openShop(own)).follow('Metrics');
  expect(page.text).toContain('calls: 2 a minute. Further');
  expect(page.dom.querySelectorAll('figcaption').at(-1).text).toBe('Calls past the rate3');
  expect(page.dom.querySelectorAll('.row .badge').map(({ text }) => text)).toEqual(['too_many_requests']);
  expect((await page.follow('CSV')).html).toMatch(/Removals,Calls past the rate\r\n.*,3\r\n$/s);

  await own.sql("update applications set rate = 7 where name = 'Acme Blog'");
  await own.restart();
  expect(await own.sql('select name, rate from applications where rate is not null')).toEqual([
    { name: 'Acme Blog', rate: 7 },
  ]);
});

test('a rate is read as people write it', () => {
  expect(['600', ' 1,200 ', '600/min', '６００', '600 a minute', 'None'].map(readRate)).toEqual([
    600,
    1200,
    600,
    600,
    600,
    null,
  ]);
  for (const typed of ['', '0', '-1', '1.5', '1,5', '1e3', '600/s', '100000001'])
    expect(readRate(typed)).toBeUndefined();
});
