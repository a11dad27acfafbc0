import { describe, expect, test } from 'vitest';
import { runFoyer } from '../support/command.js';
import { succeed } from '../support/operator.js';
import { openShop } from '../support/people/console.js';
import { DAY, openAs, pat, robin, signUp, zoe } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, startProvider } from '../support/provider.js';

const DEAD = 'This link no longer works';
const withMembers = (...emails) => ({ seed: seedWith(({ seed }) => seed.companies[0].members.push(...emails)) });
const companyOf = async (provider, user = pat) => (await openAs(provider, user, '/console')).follow('Company settings');

async function invite(provider, company, email) {
  await company.press('Add member', { email });
  return (await provider.newMail()).find(({ subject }) => subject.includes('invited')).link;
}

describe('an invitation', () => {
  test('does not bring back a member who joined by another and was removed', async () => {
    const provider = await startProvider();
    const company = await companyOf(provider);
    const [first, second] = [await invite(provider, company, zoe.email), await invite(provider, company, zoe.email)];
    const { visitor } = await (await openAs(provider, zoe, first)).press('Join');
    const third = await invite(provider, company, zoe.email);
    await (await companyOf(provider)).press(`Remove ${zoe.email}`);
    expect([(await visitor.open(second)).title, (await visitor.open(third)).title]).toEqual([DEAD, DEAD]);
  });

  test('does not bring back a member whom the seed removed, and stays dead when its sender rejoins', async () => {
    const provider = await startProvider(withMembers(zoe.email));
    const toZoe = await invite(provider, await companyOf(provider), zoe.email);
    const fromZoe = await invite(provider, await companyOf(provider, zoe), robin.email);
    await provider.restartInPlace();
    await provider.restartInPlace(withMembers(zoe.email));
    expect([(await openAs(provider, zoe, toZoe)).title, (await signUp(provider, robin, fromZoe)).title]).toEqual([
      DEAD,
      DEAD,
    ]);
  });

  test('from a member who was disabled in an earlier release does not work', async () => {
    const provider = await startProvider();
    const link = await invite(provider, await companyOf(provider), zoe.email);
    await provider.sql('update users set disabled_at = 1 where email = ?', pat.email);
    expect((await openAs(provider, zoe, link)).title).toBe(DEAD);
  });

  test('needs a recent sign-in, and asks for one', async () => {
    const provider = await startProvider();
    const company = await companyOf(provider, { ...pat, remember: 'on' });
    provider.advance(3 * DAY);
    const signIn = await company.press('Add member', { email: zoe.email });
    expect([signIn.title, await provider.newMail()]).toEqual(['Sign in', []]);
    const again = await signIn.submit(pat);
    expect(again.text).toContain('Nothing was changed');
    expect(await invite(provider, again, zoe.email)).toContain('/ap/invitation');
  });
});

describe('an address that was never confirmed', () => {
  test('gains no company from a seed until it is, and the operator is told', async () => {
    const provider = await startProvider();
    const { visitor } = await signUp(provider, robin, '/account');
    await provider.restartInPlace(withMembers(robin.email));
    expect((await visitor.open('/console')).status).toBe(403);
    expect(provider.logs.join('')).toMatch(/members\[1\]: Not made a member.*not confirmed/);

    await (await visitor.open((await provider.newMail())[0].link)).submit();
    await provider.restartInPlace(withMembers(robin.email));
    expect((await visitor.open('/console')).text).toContain('Acme Shop');
  });

  test('loses a company that an earlier load gave it', async () => {
    const provider = await startProvider();
    const { visitor } = await signUp(provider, robin, '/account');
    for (const isConfirmed of [1, 0]) {
      await provider.sql('update users set email_verified = ? where email = ?', isConfirmed, robin.email);
      await provider.restartInPlace(withMembers(robin.email));
      expect((await visitor.open('/console')).status).toBe(isConfirmed ? 200 : 403);
    }
    expect(provider.logs.join('')).toMatch(/robin@example.test is no longer a member.*rotate/);
  });

  test('gains nothing from a command', async () => {
    const provider = await startProvider();
    const { visitor } = await signUp(provider, robin, '/account');
    expect(await runFoyer(['users', 'allow-console', robin.email, ...provider.flags])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/is not confirmed.*Nothing was changed/),
    });
    expect((await visitor.open('/console')).status).toBe(403);
    await succeed(provider, 'users', 'allow-console', robin.email, '--revoke');
  });
});

describe('under a race, the limit holds', () => {
  const atOnce = (count, send) => Promise.all(Array.from({ length: count }, (_, index) => send(index)));

  test('on clients', async () => {
    const provider = await startProvider();
    const form = await (await openShop(provider)).follow('Add a device');
    await atOnce(50, () => form.submit());
    // Four of the seed's six are the shop's.
    expect(await provider.count('clients')).toBe(40 + 2);
  });

  test('on companies', async () => {
    const provider = await startProvider({ consoleAccess: 'anyone' });
    const form = await openAs(provider, zoe, '/console/new-company');
    await atOnce(30, () => form.press('Save', { name: 'Another' }));
    expect(await provider.count('companies')).toBe(20 + 2);
  });

  test('on members', async () => {
    const users = Array.from({ length: 4 }, (_, index) => ({ ...robin, email: `robin${index}@example.test` }));
    const provider = await startProvider({ seed: seedWith(({ seed }) => seed.users.push(...users)) });
    const company = await companyOf(provider);
    const pages = [];
    for (const user of users) pages.push(await openAs(provider, user, await invite(provider, company, user.email)));
    const fillers = Array.from({ length: 98 }, (_, index) => `('f${index}', 'f', 'f${index}', 'Filler', '', 1, 0)`);
    await provider.sql(
      `insert into users (id, email, email_key, name, password_hash, email_verified, created_at) values ${fillers}`,
    );
    await provider.sql(
      "insert into company_members select company_id, id from company_members, users where name = 'Filler'",
    );
    await Promise.all(pages.map((page) => page.press('Join')));
    expect(await provider.count('company_members')).toBe(100);
  });

  test('on attempts to sign up', async () => {
    const form = await new Visitor(await startProvider()).open('/ap/register');
    const pages = await atOnce(120, () => form.submit({ ...robin, password: 'short' }));
    expect(pages.filter(({ status }) => status === 429)).toHaveLength(20);
  });
});
