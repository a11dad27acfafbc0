import { describe, expect, test } from 'vitest';
import { seedOfObject } from '../../src/operator/seed/read.js';
import { logIn } from '../support/people/flows.js';
import { grace, startWithProviders } from '../support/people/providers.js';
import { Visitor } from '../support/people/visitor.js';

const answering = (path, answer) => (request, response) => request.url.startsWith(path) && (answer(response) || true);
const DISCOVERY = '/.well-known';

describe('a provider that is down', () => {
  test.each([
    ['drops the connection', (response) => response.destroy()],
    ['answers 503', (response) => response.writeHead(503).end()],
    ['answers with a web page', (response) => response.end('<h1>Maintenance</h1>')],
    [
      'names another issuer',
      (response) => response.setHeader('content-type', 'application/json').end('{"issuer":"http://127.0.0.1"}'),
    ],
  ])('and %s does not stop the start or a password, and is used again once it is back', async (_name, answer) => {
    const { foyer, options, corp, leave } = await startWithProviders();
    corp.intercept = answering(DISCOVERY, answer);
    await foyer.restartInPlace(options);
    const page = await leave();
    expect([page.status, page.title]).toEqual([503, 'Corp ID cannot be reached']);
    expect(foyer.logs.join('')).toContain('provider \\"corp\\" failed');
    expect(await logIn(foyer)).toHaveProperty('access_token');
    corp.intercept = undefined;
    const again = await (await page.follow('Try again')).press('Continue with Corp ID');
    expect((await (await corp.pass(again, grace)).submit()).answer.state).toBe('kept');
  });

  test('on the way back gets the same page', async () => {
    const { corp, signIn } = await startWithProviders();
    corp.intercept = answering('/token', (response) => response.writeHead(502).end());
    expect((await signIn(grace)).title).toBe('Corp ID cannot be reached');
  });
});

test('a wrong client secret is named in the log, and nowhere repeated', async () => {
  const { foyer, signIn } = await startWithProviders({ entry: { clientSecret: 'a mistyped secret' } });
  expect((await signIn(grace)).title).toBe('Signing in with Corp ID did not work');
  expect(foyer.logs.join('')).toMatch(/clientSecret|invalid_client/);
  expect(foyer.logs.join('')).not.toContain('mistyped');
});

test('cancelling there leads back to the sign-in page', async () => {
  const { signIn } = await startWithProviders();
  const page = await signIn(undefined);
  expect([page.title, (await page.follow('Try again')).title]).toEqual(['You were not signed in', 'Sign in']);
});

describe('nobody is signed in by a way back', () => {
  const withParameter = (url, name, value) => {
    const changed = new URL(url);
    if (value) changed.searchParams.set(name, value);
    else changed.searchParams.delete(name);
    return changed.href;
  };

  test.each([
    ['in another browser', ({ foyer, url }) => new Visitor(foyer).open(url)],
    [
      'with another issuer',
      ({ visitor, url, upstreams }) => visitor.open(withParameter(url, 'iss', upstreams[1].issuer)),
    ],
    ['without the issuer that was promised', ({ visitor, url }) => visitor.open(withParameter(url, 'iss'))],
    ['without its state', ({ visitor, url }) => visitor.open(withParameter(url, 'state'))],
    ["to another provider's callback", ({ visitor, url }) => visitor.open(url.replace('/corp/', '/other/'))],
    [
      "with another login's code",
      async ({ visitor, url, corp, leave }) => {
        const stolen = new URL(await corp.wayBackFrom(await leave(), grace)).searchParams.get('code');
        return visitor.open(withParameter(url, 'code', stolen));
      },
    ],
    [
      'after 30 minutes',
      ({ foyer, visitor, url }) => {
        foyer.advance(30 * 60);
        return visitor.open(url);
      },
    ],
    [
      'whose ID token is signed with a key that the provider does not list',
      ({ corp, visitor, url }) => {
        corp.intercept = answering('/jwks', (response) =>
          response.setHeader('content-type', 'application/json').end('{"keys":[]}'),
        );
        return visitor.open(url);
      },
    ],
  ])('%s', async (_name, comeBack) => {
    const setUp = await startWithProviders({ ids: ['corp', 'other'] });
    const page = await setUp.leave('/account');
    const url = await setUp.corp.wayBackFrom(page, grace);
    expect((await comeBack({ ...setUp, visitor: page.visitor, url })).status).toBe(400);
    expect([await setUp.foyer.count('sessions'), await setUp.foyer.count('identities')]).toEqual([0, 0]);
  });

  test('whose ID token has another nonce', async () => {
    const { corp, leave } = await startWithProviders();
    const page = await leave('/account');
    page.location = withParameter(page.location, 'nonce', 'chosen');
    expect((await corp.pass(page, grace)).title).toBe('Signing in with Corp ID did not work');
  });
});

describe('in the seed', () => {
  const entry = { id: 'corp', name: 'Corp', issuer: 'https://id.example.test', clientId: 'a', clientSecret: 'b' };
  const read = (...changes) =>
    seedOfObject({ providers: changes.map((change) => ({ ...entry, ...change })) }, 'seed').content.providers;

  test.each([' https://ID.example.test/ ', 'https://id.example.test/.well-known/openid-configuration'])(
    '%j is the plain issuer',
    (issuer) => {
      expect(read({ issuer })[0].issuer).toBe(entry.issuer);
    },
  );

  test.each([['email groups'], ['email, groups'], [['openid', 'email', 'groups']]])(
    'the scopes %j include openid once',
    (scopes) => {
      expect(read({ scopes })[0].scopes).toEqual(['openid', 'email', 'groups']);
    },
  );

  test.each([
    [[{ issuer: 'id.example.test' }], /issuer: Use the URL/],
    [[{ issuer: 'http://id.example.test' }], /issuer: Use https/],
    [[{ id: 'a/b' }], /id: .*callback URL/],
    [[{ clientSecret: undefined }], /clientSecret: This is missing/],
    [[{ accountIdClaim: 'email' }], /accountIdClaim: .*another person/],
    [[{}, { id: 'second' }], /issuer: This repeats/],
    [[{}, { issuer: 'https://other.example.test' }], /id: This repeats/],
  ])('%j is refused', (changes, message) => {
    expect(() => read(...changes)).toThrow(message);
  });
});
