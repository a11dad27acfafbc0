import { describe, expect, onTestFinished, test } from 'vitest';
import { inTurn } from '../../src/accounts/passwords/hashing-queue.js';
import { authorizePath, DAY, openAs, pat, zoe } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider } from '../support/provider.js';

const SIGNED_IN = 303;
const wrong = { email: pat.email, password: 'not the right password' };
const stranger = { ...wrong, email: 'nobody@example.test' };

const from = (provider, address) => new Visitor(provider, { address });
const attempt = async (visitor, user) => (await visitor.open(authorizePath({ scope: 'profile:user_id' }))).submit(user);
const statusOf = async (visitor, user) => (await attempt(visitor, user)).status;

async function fail(times, visitor, user = wrong) {
  for (let count = 0; count < times; count++) expect(await statusOf(visitor, user)).toBe(400);
}

test('an address works whatever its case and spaces', async () => {
  expect(await statusOf(from(await startProvider()), { ...pat, email: ' Pat@Example.test ' })).toBe(SIGNED_IN);
});

test('a wrong password and an unknown address get the same page, and the same limit', async () => {
  const visitor = from(await startProvider());
  const statuses = [];
  for (let count = 0; count < 6; count++) {
    const [known, unknown] = [await attempt(visitor, wrong), await attempt(visitor, stranger)];
    expect(unknown.html.replace(stranger.email, pat.email)).toBe(known.html);
    expect(unknown.status).toBe(known.status);
    statuses.push(known.status);
  }
  expect(statuses).toEqual([400, 400, 400, 400, 400, 429]);
});

test('only the right password learns that an account is disabled', async () => {
  const provider = await startProvider();
  await provider.sql('update users set disabled_at = 1');
  expect((await attempt(from(provider), wrong)).text).toContain('is incorrect');
  expect((await attempt(from(provider), pat)).text).toContain('has been disabled');
});

describe('guessing', () => {
  test('waits twice as long each time, also with the right password, and across a restart', async () => {
    const provider = await startProvider();
    await fail(5, from(provider));
    await provider.restart();
    const visitor = from(provider);
    const slowed = await attempt(visitor, pat);
    expect([slowed.status, slowed.headers.get('retry-after')]).toEqual([429, '15']);
    expect(slowed.text).toContain('Wait 15 seconds');
    provider.advance(15);
    await fail(1, visitor);
    expect((await attempt(visitor, pat)).headers.get('retry-after')).toBe('30');
    provider.advance(30);
    expect(await statusOf(visitor, pat)).toBe(SIGNED_IN);
    await fail(2, from(provider));
  });

  test('gains nothing from being sent all at once', async () => {
    const page = await from(await startProvider()).open(authorizePath());
    const pages = await Promise.all(Array.from({ length: 20 }, () => page.submit(wrong)));
    expect(pages.filter(({ status }) => status === 400)).toHaveLength(5);
    expect(pages.filter(({ status }) => status === 429)).toHaveLength(15);
  });

  test('from many addresses gets one try each, while the owner still gets in', async () => {
    const provider = await startProvider();
    for (let host = 1; host <= 10; host++) await fail(1, from(provider, `10.0.0.${host}`));
    const guesser = from(provider, '10.0.1.1');
    await fail(1, guesser);
    expect(await statusOf(guesser, wrong)).toBe(429);
    expect(await statusOf(from(provider, '10.0.2.2'), pat)).toBe(SIGNED_IN);
  });

  test("at many accounts slows the address, but not the owner's own browser behind it", async () => {
    const provider = await startProvider();
    const owner = from(provider, '10.0.0.1');
    await attempt(owner, pat);
    const guesser = from(provider, '10.0.0.1');
    await fail(5, guesser);
    for (let index = 0; index < 25; index++) await fail(1, guesser, { ...wrong, email: `user${index}@example.test` });
    expect(await statusOf(guesser, zoe)).toBe(429);
    expect(await statusOf(owner, zoe)).toBe(429);
    expect(await statusOf(owner, pat)).toBe(SIGNED_IN);
    expect(await statusOf(from(provider, '10.0.0.2'), zoe)).toBe(SIGNED_IN);
  });

  test('from a known browser is slowed too', async () => {
    const owner = from(await startProvider());
    await attempt(owner, pat);
    await fail(5, owner);
    expect(await statusOf(owner, wrong)).toBe(429);
  });

  test.each([
    ['203.0.113.9:PORT', '203.0.113.9'],
    ['[2001:db8::9]:PORT', '2001:db8::9'],
    ['2001:db8::9:PORT', '2001:db8::9'],
    ['203.0.113.9:PORT, 127.0.0.1:PORT', '203.0.113.9'],
  ])('cannot hide behind a proxy that writes %s', async (chain, address) => {
    const provider = await startProvider();
    const fromPort = (port) => from(provider, chain.replaceAll('PORT', port));
    for (let port = 50_001; port <= 50_005; port++) await fail(1, fromPort(port));
    expect(await statusOf(fromPort(50_006), wrong)).toBe(429);
    expect(await provider.sql('select distinct address from audit_events')).toEqual([{ address }]);
  });

  test('cannot hide by moving within an IPv6 prefix, or by forging X-Forwarded-For', async () => {
    const behindProxy = await startProvider();
    const direct = await startProvider({ trustProxy: undefined });
    for (let host = 1; host <= 6; host++) {
      const expected = host <= 5 ? 400 : 429;
      expect(await statusOf(from(behindProxy, `2001:db8:0:${host}::1`), wrong)).toBe(expected);
      expect(await statusOf(from(direct, `10.0.0.${host}`), wrong)).toBe(expected);
    }
  });
});

describe('known browsers', () => {
  async function known(provider, address) {
    const visitor = from(provider, address);
    await attempt(visitor, pat);
    return visitor;
  }

  test('share a bound on guesses, past which they count as strangers', async () => {
    const provider = await startProvider();
    const browsers = [];
    for (let count = 0; count < 6; count++) browsers.push(await known(provider, '10.0.0.1'));
    for (const browser of browsers.slice(0, 4)) await fail(5, browser);
    expect([await statusOf(browsers[4], wrong), await statusOf(browsers[5], wrong)]).toEqual([429, 429]);
    expect(await statusOf(from(provider, '10.0.0.2'), pat)).toBe(SIGNED_IN);
  });

  test('are forgotten half a year after their last sign-in', async () => {
    const provider = await startProvider();
    const [old, renewed] = [await known(provider, '10.0.0.1'), await known(provider, '10.0.0.1')];
    provider.advance(100 * DAY);
    await attempt(renewed, pat);
    provider.advance(81 * DAY);
    await fail(5, from(provider, '10.0.0.1'));
    expect([await statusOf(old, pat), await statusOf(renewed, pat)]).toEqual([429, SIGNED_IN]);
  });

  test('include the one that changes the password', async () => {
    const provider = await startProvider();
    const owner = from(provider, '10.0.0.1');
    const password = 'a brand new garden gate';
    await (await openAs(provider, pat, '/account/password', owner)).submit({
      password: pat.password,
      new_password: password,
    });
    await fail(5, from(provider, '10.0.0.1'));
    expect(await statusOf(owner, { ...pat, password })).toBe(SIGNED_IN);
  });
});

test('an account that signs in over and over is slowed before anyone else is', async () => {
  const provider = await startProvider();
  const zoesBrowser = from(provider);
  await attempt(zoesBrowser, zoe);
  const [flooding, zoesPage, newPage] = await Promise.all(
    [from(provider), zoesBrowser, from(provider)].map((visitor) => visitor.open(authorizePath())),
  );
  // With the hashing held up, the queue only fills.
  let release;
  const gate = new Promise((resolve) => {
    release = resolve;
  });
  onTestFinished(release);
  for (let count = 0; count < 48; count++) inTurn(() => gate);
  const statuses = [];
  const flood = Array.from({ length: 70 }, async () => statuses.push((await flooding.submit(pat)).status));
  await expect.poll(() => statuses.length).toBeGreaterThanOrEqual(65);
  expect(new Set(statuses)).toEqual(new Set([429]));

  const others = Promise.all([zoesPage.submit(zoe), newPage.submit(zoe)]);
  release();
  expect((await others).map(({ status }) => status)).toEqual([200, 200]);
  await Promise.all(flood);
});
