import { join } from 'node:path';
import { expect, test } from 'vitest';
import { brandOf } from '../../src/server/look.js';
import { readSettings } from '../../src/server/settings/settings.js';
import { robin } from '../support/people/flows.js';
import { ADMIN_KEY, admin } from '../support/people/hand-off.js';
import { folderWith } from '../support/people/languages.js';
import { Visitor } from '../support/people/visitor.js';
import { EXAMPLE_SEED, startProvider } from '../support/provider.js';

const links = {
  termsUrl: 'https://example.test/terms',
  privacyUrl: 'https://example.test/privacy',
  helpUrl: 'https://example.test/help',
};

test('only the fonts and images of --brand-assets are served', async () => {
  const brandAssets = folderWith({
    'fonts/Sans Bold.WOFF2': 'font',
    'secret.key': 'key',
    '.hidden/a.png': 'png',
    'page.html': 'page',
  });
  const provider = await startProvider({ brandAssets });
  const get = (path) => fetch(`${provider.url}/assets/brand/${path}`);
  const font = await get('fonts/Sans%20Bold.WOFF2');
  expect([font.headers.get('content-type'), await font.text()]).toEqual(['font/woff2', 'font']);
  for (const path of [
    'secret.key',
    '.hidden/a.png',
    'page.html',
    'fonts',
    'fonts/..%2Fsecret.key',
    '..%2F..%2Fetc%2Fpasswd',
  ])
    expect((await get(path)).status, path).toBe(404);
});

test.each([
  ['a{}\n@import "https://fonts.example.test/a.css";', /--brand-css, line 2: Put what it imports/],
  ['a{background:URL( https://example.test/a.png )}', /line 1: Nothing loads from another host/],
  ['/* a\nb */a{background:url("//example.test/a.png")}', /line 2: Nothing loads from another host/],
  ["a{background:url('b.png')}", /has no font or image "b\.png"/],
  ['a{}\n:root{--page:#fff;\nb{color:red}', /line 2: This \{ is never closed/],
  ['a{}\n}\nb{}', /line 2: This \} closes nothing/],
  ['a{}\n/* dark\nb{}', /line 2: This comment never ends/],
])('the style sheet %j stops the start', (css, reason) => {
  const brandAssets = folderWith({ 'brand.css': css, 'a.png': 'png' });
  expect(() => brandOf(readSettings({ brandCss: join(brandAssets, 'brand.css'), brandAssets }))).toThrow(reason);
});

test('a style sheet may name its files in any usual way', () => {
  const css =
    '/* url(https://example.test) */a{b:url(./ä%20b.png?v=2#x) url("/assets/brand/ä b.png") url(data:image/png;base64,AA) url(#id)}';
  const brandAssets = folderWith({ 'brand.css': `\uFEFF${css}`, 'a\u0308 b.png': 'png' });
  expect(brandOf(readSettings({ brandCss: join(brandAssets, 'brand.css'), brandAssets })).styles).toBe(css);
});

test('what stands in a string or a comment is no rule', () => {
  const css = String.raw`a{content:"@import \" { url(b.png)"} /* it's } */ .b\{{content:'/*'}`;
  expect(brandOf(readSettings({ brandCss: join(folderWith({ 'a.css': css }), 'a.css') })).styles).toBe(css);
});

test.each([
  [{ helpUrl: 'mailto:help@example.test' }, /--help-url.*starts with https:/],
  [{ brandAssets: '/nowhere' }, /--brand-assets.*does not exist/],
  [{ brandFavicon: EXAMPLE_SEED }, /--brand-favicon.*ICO, PNG/],
  [{ termsUrl: 'javascript:alert(1)' }, /--terms-url.*whole URL/],
])('%j is refused', (settings, reason) => {
  expect(() => readSettings(settings)).toThrow(reason);
});

test.each(['optional', 'required'])(
  'with terms, sign-up says so and records when, also where confirming is %s',
  async (emailVerification) => {
    const provider = await startProvider({ ...links, emailVerification, adminKey: ADMIN_KEY });
    const form = await new Visitor(provider).open('/ap/register');
    expect(form.dom.querySelector('main').text).toContain('you accept the terms of use of Foyer');
    expect(form.dom.querySelectorAll('footer a').map((link) => link.getAttribute('href'))).toEqual(
      Object.values(links),
    );
    const acceptedAt = new Date(provider.now).toISOString();
    await form.submit(robin);
    provider.advance(60);
    await (await form.visitor.open((await provider.newMail())[0].link)).submit();

    const { items } = (await admin(provider, 'GET', '/users')).body;
    expect(items.flatMap(({ email, termsAcceptedAt }) => (termsAcceptedAt ? [email, termsAcceptedAt] : []))).toEqual([
      robin.email,
      acceptedAt,
    ]);
    expect(JSON.parse((await form.visitor.open('/account/data.json')).html).account.termsAcceptedAt).toBe(acceptedAt);
  },
);

test('without terms, it says and records nothing', async () => {
  const provider = await startProvider();
  const form = await new Visitor(provider).open('/ap/register');
  await form.submit(robin);
  expect([
    /terms/i.test(form.text),
    await provider.sql('select id from users where terms_accepted_at is not null'),
  ]).toEqual([false, []]);
});
