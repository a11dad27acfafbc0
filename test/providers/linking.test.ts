import { describe, expect, test } from 'vitest';
import { succeed } from '../support/operator.js';
import { codeFor, exchange, openAs, pat, robin, signUp, zoe } from '../support/people/flows.js';
import { admin } from '../support/people/hand-off.js';
import { grace, startWithProviders } from '../support/people/providers.js';
import { Visitor } from '../support/people/visitor.js';

const PAGE = '/account/security/providers';
const isSignedIn = async (visitor) => (await visitor.open('/account')).title === 'Your Account';

async function withPatLinked(options) {
  const setUp = await startWithProviders(options);
  const page = await setUp.corp.pass(await (await openAs(setUp.foyer, pat, PAGE)).press('Link'), grace);
  return { ...setUp, page, owner: page.visitor };
}

test('a linked provider opens the account, leaves its details alone, and the user is told', async () => {
  const { foyer, page, profileOf } = await withPatLinked();
  expect(page.text).toMatch(/Corp ID\s*Linked/);
  expect((await foyer.newMail()).map(({ to }) => to)).toEqual([pat.email]);
  expect(await profileOf(grace)).toMatchObject({ name: 'Pat Example', email: pat.email });
});

test('an identity that opens another account is not linked', async () => {
  const { foyer, corp, profileOf } = await withPatLinked();
  const page = await corp.pass(await (await openAs(foyer, zoe, PAGE)).press('Link'), grace);
  expect([page.status, page.text]).toEqual([409, expect.stringContaining('already opens another account')]);
  expect((await profileOf(grace)).name).toBe('Pat Example');
});

test('linking needs a recent sign-in, and a confirmed address', async () => {
  const { foyer } = await startWithProviders();
  const page = await openAs(foyer, pat, PAGE);
  foyer.advance(16 * 60);
  expect((await page.press('Link')).field('password')).not.toBeNull();
  const { visitor } = await signUp(foyer, robin, '/account');
  expect((await (await visitor.open(PAGE)).press('Link')).status).toBe(403);
});

test.each([
  ['a reset', ({ foyer }) => succeed(foyer, 'users', 'reset-password', pat.email)],
  ['a sign-out', ({ foyer }) => admin(foyer, 'POST', '/users/pat-7/sign-out')],
  [
    "another user's sign-in in that browser",
    async ({ foyer, visitor }) => {
      await (await visitor.open('/account')).press('Sign out');
      await openAs(foyer, zoe, '/account', visitor);
    },
  ],
])('linking that is under way comes to nothing after %s', async (_name, end) => {
  const { foyer, corp } = await startWithProviders();
  const leaving = await (await openAs(foyer, pat, PAGE)).press('Link');
  const wayBack = await corp.wayBackFrom(leaving, grace);
  await end({ foyer, visitor: leaving.visitor });
  await leaving.visitor.open(wayBack);
  expect(await foyer.count('identities')).toBe(0);
});

describe('unlinking', () => {
  test('signs out the browsers that the provider let in, and ends their codes', async () => {
    const { foyer, page, owner, signIn } = await withPatLinked();
    const { visitor: byProvider } = await signIn(grace);
    const code = await codeFor(foyer, { scope: 'openid' }, { visitor: byProvider });
    const { visitor: byPassword } = await openAs(foyer, pat, '/account');
    await page.press('Unlink');
    expect(await Promise.all([owner, byPassword, byProvider].map(isSignedIn))).toEqual([true, true, false]);
    expect((await exchange(foyer, code)).status).toBe(400);
    expect((await signIn(grace)).text).toContain(grace.name);
  });

  test('is refused for the last way in, also when two are unlinked at once', async () => {
    const { foyer, upstreams, signIn } = await startWithProviders({ ids: ['corp', 'other'] });
    const page = await signIn(grace, PAGE);
    expect((await page.press('Unlink')).text).toContain('only way to sign in');
    const both = await upstreams[1].pass(await page.press('Link'), grace);
    const labels = both.dom.querySelectorAll('main form button').map(({ text }) => text.trim());
    expect(new Set(labels).size).toBe(2);
    await Promise.all(labels.map((label) => both.press(label)));
    expect(await foyer.count('identities')).toBe(1);
  });

  test('is refused where the password no longer signs in', async () => {
    const { foyer, options, signIn } = await withPatLinked();
    await foyer.restartInPlace({ ...options, passwordLogin: 'off' });
    expect((await (await signIn(grace, PAGE)).press('Unlink')).status).toBe(409);
  });
});

test('a reset shows the links, which whoever had the password could have made', async () => {
  const { foyer } = await withPatLinked();
  await (await new Visitor(foyer).open('/ap/forgot')).submit({ email: pat.email });
  const form = await new Visitor(foyer).open((await foyer.newMail()).at(-1).link);
  const done = await form.submit({ password: 'a brand new garden gate' });
  expect(done.text).toMatch(/can still sign in.*Corp ID/s);
  expect(done.dom.querySelector('.panel li bdi').text).toBe('Corp ID');
});

test('deleting the account frees its identity', async () => {
  const { foyer, profileOf } = await startWithProviders();
  const before = await profileOf(grace);
  await succeed(foyer, 'users', 'delete', grace.email, '--yes');
  expect((await profileOf(grace)).user_id).not.toBe(before.user_id);
});
