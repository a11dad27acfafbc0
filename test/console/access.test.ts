import { describe, expect, test } from 'vitest';
import { addConsoleRoutes } from '../../src/http/console/routes.js';
import { runFoyer } from '../support/command.js';
import { authorizePath, openAs, pat, robin, shop, signUp, zoe } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { seedWith, startProvider } from '../support/provider.js';

test('by default it is for members and those whom the operator allows', async () => {
  const provider = await startProvider();
  const closed = await openAs(provider, zoe, '/console');
  expect([closed.status, closed.text.includes('by invitation')]).toEqual([403, true]);
  const allow = (...args) => runFoyer(['users', 'allow-console', ...args, ...provider.flags]);
  expect(await allow('nobody@example.test')).toMatchObject({ code: 1, stderr: expect.stringContaining('No user') });
  expect((await allow(' Zoe@Example.test')).code).toBe(0);
  const form = await closed.visitor.open('/console');
  expect(form.title).toBe('Set up a company');
  await allow(zoe.email, '--revoke');
  expect((await form.press('Save', { name: 'Too late' })).status).toBe(403);
});

test("no route shows or changes another company's things", async () => {
  const routes = [];
  const add = (method) => (path) => routes.push([method, path]);
  const recorder = { get: add('GET'), post: add('POST'), upload: add('POST'), guarded: () => recorder };
  addConsoleRoutes(recorder);
  const owned = routes.filter(([, path]) => path.includes(':'));
  expect(routes.length - owned.length).toBe(5);
  expect(owned.length).toBeGreaterThan(25);

  const provider = await startProvider({
    seed: seedWith(({ seed }) => Object.assign(seed.companies[1], { members: [zoe.email] })),
  });
  const idsOf = async (clientId) =>
    (
      await provider.sql(
        'select company_id as "companyId", application_id as "applicationId", ref as "clientRef" from clients join applications on applications.id = application_id where clients.id = ?',
        clientId,
      )
    )[0];
  const [theirs, own] = [await idsOf('shop-web'), await idsOf('news-web')];
  const [{ id: member }] = await provider.sql('select id from users where email = ?', pat.email);
  const outsider = await openAs(provider, zoe, '/console');
  const stranger = await new Visitor(provider).open('/console');
  const fill = (path, ids) => path.replace(/:(\w+)/g, (_whole, name) => ids[name]);
  const send = (page, method, path) => {
    const values = {
      csrf: page.field('csrf').getAttribute('value'),
      name: 'Taken',
      privacy_url: 'https://x.test',
      email: zoe.email,
      member,
      bundleId: 'a.b',
    };
    return page.visitor.open(path, { method, body: method === 'POST' ? new URLSearchParams(values) : undefined });
  };

  const before = await provider.dump();
  for (const [method, path] of owned) {
    // Also with a client of theirs under an application of one's own.
    const attempts = path.includes(':clientRef') ? [theirs, { ...own, clientRef: theirs.clientRef }] : [theirs];
    for (const ids of attempts) {
      const page = await send(outsider, method, fill(path, ids));
      expect(`${method} ${path} ${page.status} ${page.title}`).toBe(`${method} ${path} 404 There is no page here`);
    }
    expect((await send(stranger, method, fill(path, theirs))).title).toBe('Sign in');
    if (method === 'GET') expect((await send(outsider, method, fill(path, own))).status).toBe(200);
    else expect((await outsider.visitor.open(fill(path, own), { method })).status).toBe(403);
  }
  // Looking at one's own secret is recorded.
  expect(await provider.dump()).toEqual({ ...before, audit_events: expect.anything() });
  expect(outsider.text).not.toContain('Acme');
});

describe('members', () => {
  async function invite(provider, email) {
    const company = await (await openAs(provider, pat, '/console')).follow('Company settings');
    expect((await company.press('Add member', { email })).text).toContain('mailed them an invitation');
    return { company, link: (await provider.newMail()).find(({ subject }) => subject.includes('invited')).link };
  }

  test('join by an invitation to their own address, and lose access when removed', async () => {
    const provider = await startProvider();
    const { company, link } = await invite(provider, ' ZOE@example.test');
    expect((await (await signUp(provider, robin, link)).press('Join')).text).toContain('went to another address');
    expect(await provider.count('company_members')).toBe(1);

    const invitation = await openAs(provider, zoe, link);
    const app = await (await invitation.press('Join')).follow('Acme Shop');
    await (await company.visitor.open(`${company.url}/members`)).press(`Remove ${zoe.email}`);
    expect([(await app.visitor.open(app.url)).status, (await invitation.press('Join')).status]).toEqual([403, 400]);
  });

  test('cannot be invited by someone who has since been removed', async () => {
    const provider = await startProvider();
    const { link } = await invite(provider, zoe.email);
    await provider.sql('delete from company_members');
    expect((await openAs(provider, zoe, link)).title).toBe('This link no longer works');
  });

  test('cannot leave apps ownerless, even by leaving at the same moment', async () => {
    const provider = await startProvider({ seed: seedWith(({ seed }) => seed.companies[0].members.push(zoe.email)) });
    const pages = await Promise.all(
      [pat, zoe].map(async (user) => (await openAs(provider, user, '/console')).follow('Company settings')),
    );
    const answers = await Promise.all(pages.map((page) => page.press('Leave')));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
    expect(await provider.count('company_members')).toBe(1);
  });

  test('take an empty company with them', async () => {
    const provider = await startProvider({ consoleAccess: 'anyone' });
    const overview = await (await openAs(provider, zoe, '/console')).press('Save', { name: 'Solo' });
    const renamed = await (await overview.follow('Company settings')).press('Save', { name: 'Duo' });
    expect(renamed.title).toBe('Duo');
    await renamed.press('Leave');
    expect(await provider.count('companies')).toBe(2);
  });
});

test('where anyone may register apps, an error before sign-in is a page with a link, and no redirect', async () => {
  const provider = await startProvider({ consoleAccess: 'anyone' });
  // As an outsider's app is.
  await provider.sql('update applications set seeded = 0');
  const visitor = new Visitor(provider);
  const signIn = await visitor.open(authorizePath({ state: 's' }));
  const pages = [
    await visitor.open(authorizePath({ scope: 'nope', state: 's' })),
    await visitor.open(authorizePath({ prompt: 'none', state: 's' })),
    await signIn.follow('Cancel'),
  ];
  for (const page of pages) {
    expect([page.status, page.location]).toEqual([400, undefined]);
    expect(page.dom.querySelector('main a').getAttribute('href')).toMatch(
      new RegExp(`^${shop.redirect_uri}\\?error=.*&state=s&`),
    );
  }
  visitor.headers['sec-fetch-site'] = 'same-origin';
  expect((await signIn.follow('Cancel')).answer.error).toBe('access_denied');
  expect((await (await signIn.submit(pat)).press('Cancel')).answer.error).toBe('access_denied');
});
