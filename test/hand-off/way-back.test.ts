// It takes the site's secret and the browser's cookie together to finish a hand-off, and each works once.
import { describe, expect, test } from 'vitest';
import { succeed } from '../support/operator.js';
import { authorizePath, refusal } from '../support/people/flows.js';
import { ada, admin, begin, handOffSettings, handOver, requestOn } from '../support/people/hand-off.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider(handOffSettings);
const isSignedIn = async (visitor) => (await visitor.open('/account')).title === 'Your Account';

test('whoever begins a request and passes its link on gains nothing', async () => {
  const request = await begin(provider);
  const wayBack = await request.wayBack('accept', ada);
  const victim = await new Visitor(provider).open(wayBack);
  expect([victim.status, victim.title]).toEqual([400, 'This sign-in began in another browser']);

  const othersSecret = new URL(await (await begin(provider)).wayBack('accept', ada)).searchParams.get('secret');
  for (const secret of ['', '&secret=', `&secret=${request.id}`, `&secret=${othersSecret}`])
    expect((await request.visitor.open(`/ap/return?login_request=${request.id}${secret}`)).status).toBe(400);
  expect(await request.send('accept', { accountId: 'mallory' })).toMatchObject(refusal(409, 'conflict'));
  expect(await request.send('reject')).toMatchObject(refusal(409, 'conflict'));
  expect(await isSignedIn(request.visitor)).toBe(false);
});

test('whoever passes a redirectTo on signs nobody in, and can still use it themselves', async () => {
  const request = await begin(provider, '/account');
  const wayBack = await request.wayBack('accept', ada);
  const { visitor: victim } = await begin(provider);
  const page = await victim.open(wayBack);
  expect(page.title).toBe('This sign-in began in another browser');
  expect(await isSignedIn(victim)).toBe(false);
  expect((await request.visitor.open(wayBack)).title).toBe('Your Account');
});

test('the page for a missing cookie leads on to a login that works', async () => {
  const wayBack = await (await begin(provider, { state: 'kept' })).wayBack('accept', ada);
  const page = await new Visitor(provider).open(wayBack);
  const consent = await requestOn(provider, await page.follow('Try again')).accept();
  expect((await consent.submit()).answer.state).toBe('kept');
});

test('a redirectTo works once, also when it is opened twice at the same moment', async () => {
  const request = await begin(provider, '/account');
  const wayBack = await request.wayBack('accept', ada);
  const pages = await Promise.all([request.visitor.open(wayBack), request.visitor.open(wayBack)]);
  expect(pages.map(({ title }) => title).sort()).toEqual(['This sign-in was already used', 'Your Account']);
});

test('a request lasts 30 minutes, and its page then leads back to the app or to a new try', async () => {
  const [early, late] = [await begin(provider, { state: 'kept' }), await begin(provider)];
  provider.advance(30 * 60 - 1);
  const wayBack = await early.wayBack('accept', ada);
  provider.advance(1);
  expect(await late.send('accept', ada)).toMatchObject(refusal(404, 'not_found', /expired/));
  const page = await early.visitor.open(wayBack);
  expect(page.title).toBe('This sign-in has expired');
  expect((await page.follow('Try again')).location).toContain('login_request=');
  expect((await page.follow('Acme Shop')).answer).toMatchObject({ error: 'access_denied', state: 'kept' });
});

test('a disabled account gets a page that says so, and offers another', async () => {
  await admin(provider, 'POST', '/users', { accountId: 'gone', disabled: true });
  const page = await (await begin(provider)).accept({ accountId: 'gone' });
  expect([page.status, page.title]).toEqual([403, 'This account has been disabled']);
  expect((await requestOn(provider, await page.follow('Use another account')).read()).prompt).toContain(
    'select_account',
  );
  expect(await isSignedIn(page.visitor)).toBe(false);
});

describe('answering twice', () => {
  test('a retry gets the same answer, and changes nothing', async () => {
    const request = await begin(provider, '/account');
    const account = { accountId: 'retried', name: 'First' };
    const first = await request.wayBack('accept', account);
    expect(await request.wayBack('accept', { ...account, name: 'Second' })).toBe(first);
    expect((await request.visitor.open(first)).text).toContain('First');
    expect((await request.visitor.open(await request.wayBack('accept', account))).title).toMatch(/already used/);
  });

  test('of accepts for different accounts at the same moment, one wins and makes an account', async () => {
    const request = await begin(provider);
    const ids = ['race-1', 'race-2', 'race-3'];
    const answers = await Promise.all(ids.map((accountId) => request.send('accept', { accountId })));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409, 409]);
    const made = await Promise.all(ids.map((id) => admin(provider, 'GET', `/users/${id}`)));
    expect(made.map(({ status }) => status === 200)).toEqual(answers.map(({ status }) => status === 200));
  });

  test('two tabs that bring a new account at the same moment make it once', async () => {
    const requests = [await begin(provider), await begin(provider), await begin(provider)];
    const answers = await Promise.all(requests.map((request) => request.send('accept', { accountId: 'twin' })));
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
    expect((await admin(provider, 'GET', '/users?search=twin')).body.items).toHaveLength(1);
  });

  test('a rejected request stays rejected', async () => {
    const request = await begin(provider);
    expect(await request.wayBack('reject')).toBe(await request.wayBack('reject'));
    expect(await request.send('accept', ada)).toMatchObject(refusal(409, 'conflict', /rejected/));
  });

  test('a refused body leaves the request open', async () => {
    const request = await begin(provider, '/account');
    expect(await request.send('accept', { ...ada, email: 'nobody' })).toMatchObject(
      refusal(400, 'invalid_request', /email/),
    );
    expect((await request.accept()).title).toBe('Your Account');
  });
});

describe('an accepted request that the browser has not yet brought back', () => {
  const patch = (id, disabled) => admin(provider, 'PATCH', `/users/${id}`, { disabled });

  test.each([
    ['signing out', (id) => admin(provider, 'POST', `/users/${id}/sign-out`)],
    ['disabling, even once it is undone', (id) => patch(id, true).then(() => patch(id, false))],
    ['deleting', (id) => admin(provider, 'DELETE', `/users/${id}`)],
    [
      'deleting, and making the account anew',
      (id) =>
        admin(provider, 'DELETE', `/users/${id}`).then(() => admin(provider, 'POST', '/users', { accountId: id })),
    ],
    ['revoking everything', () => succeed(provider, 'tokens', 'revoke', '--all', '--yes')],
  ])('comes to nothing after %s', async (name, end) => {
    const accountId = name.replace(/\W/g, '');
    const request = await begin(provider, '/account');
    const wayBack = await request.wayBack('accept', { accountId });
    await end(accountId);
    await request.send('accept', { accountId });
    expect((await request.visitor.open(wayBack)).title).toMatch(/just changed|has expired/);
    expect(await isSignedIn(request.visitor)).toBe(false);
  });
});

test('an app that is suspended meanwhile gets no code', async () => {
  const own = await startProvider(handOffSettings);
  await handOver(own, ada);
  const request = await begin(own);
  await succeed(own, 'apps', 'suspend', 'shop-web');
  const page = await request.accept();
  expect([page.status, page.location]).toEqual([400, undefined]);
});

test('open requests are bounded for each network, oldest first, and swept when they expire', async () => {
  const own = await startProvider(handOffSettings);
  const from = (address) => begin(own, {}, new Visitor(own, { address }));
  const [neighbour, oldest] = [await from('10.0.0.2'), await from('10.0.0.1')];
  own.advance(1);
  const flood = () =>
    fetch(own.url + authorizePath(), { redirect: 'manual', headers: { 'x-forwarded-for': '10.0.0.1' } });
  for (let round = 0; round < 50; round++) await Promise.all(Array.from({ length: 20 }, flood));
  expect(await own.count('login_requests')).toBe(1001);
  expect([(await oldest.read()).error, (await neighbour.read()).clientId]).toEqual(['not_found', 'shop-web']);
  own.advance(24 * 3600);
  await own.server.background.sweep.run();
  expect(await own.count('login_requests')).toBe(0);
});

test("neither a request's id nor what it says is readable in the database or the log", async () => {
  const request = await begin(provider, { login_hint: 'hint@example.test', state: 'state-of-the-app' });
  await request.accept();
  const stored = JSON.stringify(await provider.dump()) + provider.logs.join('');
  for (const text of [request.id, 'hint@example.test', 'state-of-the-app']) expect(stored).not.toContain(text);
});
