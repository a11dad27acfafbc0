import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { authorize, authorizePath, form, pat, rememberedVisitor } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider, startProvider, temporaryFolder } from '../support/provider.js';

const provider = sharedProvider();

const pagesWithForms = {
  'sign-in': () => new Visitor(provider).open(authorizePath()),
  'sign-up': async () => (await new Visitor(provider).open(authorizePath())).follow('Create an account'),
  consent: async () => (await rememberedVisitor(provider)).open(authorizePath({ prompt: 'consent' })),
};

describe.each(Object.entries(pagesWithForms))('the %s form', (_name, open) => {
  test.each([
    ['without its token', { csrf: null }, {}],
    ['from another origin', {}, { origin: 'https://evil.test' }],
    ['from an opaque origin', {}, { origin: 'null' }],
    ['from a sibling site', {}, { 'sec-fetch-site': 'same-site' }],
    ['without its cookie', {}, { cookie: '' }],
  ])('is refused %s, with a way to go on', async (_case, values, headers) => {
    const page = await open();
    const refused = await page.submit({ ...pat, ...values }, { headers });
    expect([refused.status, refused.location]).toEqual([403, undefined]);
    expect((await refused.follow('Try again')).title).toBe(page.title);
  });

  test("is refused with another browser's token", async () => {
    const csrf = (await open()).field('csrf').getAttribute('value');
    expect((await (await open()).submit({ ...pat, csrf })).status).toBe(403);
  });

  test('cannot be framed, cached or read from another origin, and keeps its opener', async () => {
    const { headers } = await open();
    expect(headers.get('x-frame-options')).toBe('DENY');
    expect(headers.get('content-security-policy')).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
    expect(headers.get('cache-control')).toBe('no-store');
    expect(headers.get('access-control-allow-origin')).toBeNull();
    expect(headers.get('cross-origin-opener-policy')).toBeNull();
  });
});

describe('cookies', () => {
  test('are HttpOnly and SameSite, and the session one lasts 14 days only when asked', async () => {
    const brief = new Visitor(provider);
    await authorize(provider, {}, { visitor: brief });
    const kept = await rememberedVisitor(provider);
    expect(kept.setCookies).toHaveLength(4);
    for (const cookie of kept.setCookies) expect(cookie).toMatch(/; HttpOnly; SameSite=Lax$/);
    const sessionCookie = (visitor) => visitor.setCookies.find((cookie) => cookie.startsWith('foyer_session='));
    expect(sessionCookie(brief)).not.toMatch(/Max-Age|Expires/);
    expect(sessionCookie(kept)).toContain('Max-Age=1209600');
  });

  test('are Secure and bound to the host under an HTTPS public URL', async () => {
    const secure = await startProvider({ publicUrl: 'https://login.test' });
    const visitor = new Visitor(secure);
    const page = await (await visitor.open(authorizePath())).submit(pat, { headers: { origin: 'https://login.test' } });
    expect(visitor.setCookies).toHaveLength(4);
    for (const cookie of visitor.setCookies) expect(cookie).toMatch(/^__Host-.*; Path=\/; HttpOnly; Secure/);
    expect(page.headers.get('strict-transport-security')).toContain('max-age');
  });

  test('signing in gives a new session id, and ends the old one', async () => {
    const visitor = await rememberedVisitor(provider);
    const before = await visitor.cookie('foyer_session');
    await authorize(provider, { prompt: 'login' }, { visitor, user: { ...pat, remember: 'on' } });
    expect(await visitor.cookie('foyer_session')).not.toBe(before);
    const withOldId = await new Visitor(provider).open(authorizePath(), {
      headers: { cookie: `foyer_session=${before}` },
    });
    expect(withOldId.title).toBe('Sign in');
  });
});

describe('under a public URL with a path', () => {
  test('forms, links, assets, redirects and cookies keep it', async () => {
    const nested = await startProvider({ publicUrl: 'https://host.test/id/' });
    const visitor = new Visitor(nested);
    visitor.headers = { 'sec-fetch-site': 'same-origin' };
    const signIn = await visitor.open(`/id${authorizePath()}`);
    const addresses = [...signIn.html.matchAll(/(?:href|src|action)="([^"]*)"/g)].map((match) => match[1]);
    const elsewhere = ['https://host.test/id/', 'https://shop.example.test/privacy'];
    expect(addresses).toEqual(expect.arrayContaining(elsewhere));
    expect(addresses).toHaveLength(13);
    for (const address of addresses.filter((found) => !elsewhere.includes(found))) {
      expect(address).toMatch(/^\/id\//);
      expect((await visitor.open(address)).status).toBeLessThan(400);
    }
    const consent = await signIn.submit(pat);
    expect(consent.url).toContain('/id/ap/consent');
    expect((await consent.press('Allow')).answer.iss).toBe('https://host.test/id');
    for (const cookie of visitor.setCookies) expect(cookie).toMatch(/^__Secure-.*; Path=\/id;/);
  });

  test.each(['/auth/o2/token', '/auth/auth/o2/token'])('a proxy may strip it or pass it on: %s', async (path) => {
    const nested = await startProvider({ publicUrl: 'https://host.test/auth', seed: null });
    const response = await fetch(nested.url + path, { method: 'POST', body: form({}) });
    expect((await response.json()).error_uri).toBe('https://host.test/auth/errors/unsupported_grant_type');
  });
});

test("pages carry the operator's name, logo and colour", async () => {
  const brandLogo = join(temporaryFolder(), 'logo');
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>';
  writeFileSync(brandLogo, svg);
  const visitor = new Visitor(await startProvider({ brandName: 'Harbor', brandColor: 'FFCC00', brandLogo }));
  const page = await visitor.open(authorizePath());
  expect(page.dom.querySelector('title').text).toBe('Sign in · Harbor');
  expect(page.text).not.toMatch(/Foyer|Amazon/);

  const logo = await visitor.open(page.dom.querySelector('header img').getAttribute('src'));
  expect([logo.html, logo.headers.get('content-type')]).toEqual([svg, 'image/svg+xml']);
  expect(logo.headers.get('content-security-policy')).toContain('sandbox');
  const styles = await visitor.open(page.dom.querySelector('[rel=stylesheet]').getAttribute('href'));
  expect(styles.html).toContain('--brand:#ffcc00;--on-brand:#000000');
});
