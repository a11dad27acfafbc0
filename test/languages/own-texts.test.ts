import { expect, test } from 'vitest';
import { languagesOf } from '../../src/server/look.js';
import { readSettings } from '../../src/server/settings/settings.js';
import { succeed } from '../support/operator.js';
import { problemsOf } from '../support/people/console.js';
import { authorizePath, call, pat, refusal, rememberedVisitor } from '../support/people/flows.js';
import { ADMIN_KEY, admin } from '../support/people/hand-off.js';
import { folderWith, languageOf, wordsOf } from '../support/people/languages.js';
import { asAdmin, seedWithAdmins } from '../support/people/operators.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider } from '../support/provider.js';

const open = (provider, ui_locales) => new Visitor(provider).open(authorizePath({ ui_locales }));

test('it rewords single messages, adds languages, and its text stays text', async () => {
  const texts = folderWith({
    'en.json': {
      signIn: { title: '<b>Log in</b> & go', continueTo: '' },
      'mail.resetPassword.subject': 'Reset\r\nBcc: x@example.test',
    },
    'de.json': Buffer.from(`\uFEFF${JSON.stringify({ 'signIn.continueTo': 'Auf zu <i>{app}</i>' })}`, 'utf16le'),
    'de_ch.JSON': { signIn: { title: 'Grüezi' } },
    'fa.json': { $schema: 'any', signIn: { submit: 'ورود' } },
    'README.md': 'Not a language',
  });
  const provider = await startProvider({ texts });
  const [english, german, swiss, persian] = await Promise.all(
    ['en', 'de-AT', 'de-CH', 'fa-IR'].map((tag) => open(provider, tag)),
  );
  expect([english.title, english.dom.querySelector('h1 b')]).toEqual(['<b>Log in</b> & go', null]);
  expect(english.text).toContain('to continue to Acme Shop');
  expect([german.title, swiss.title, languageOf(swiss)]).toEqual([wordsOf('de').signIn.title, 'Grüezi', 'de-CH']);
  for (const page of [german, swiss]) expect(page.text).toContain('Auf zu <i>Acme Shop</i>');
  expect([persian.dom.querySelector('html').getAttribute('dir'), persian.title]).toEqual(['rtl', english.title]);
  expect(persian.dom.querySelector('option[selected]').text).toBe('فارسی');
  expect((await call(provider, '/.well-known/openid-configuration')).body.ui_locales_supported).toContain('fa');

  await (await english.follow('Forgot')).submit({ email: pat.email });
  const [{ subject, headers }] = await provider.newMail();
  expect([subject, headers.has('bcc')]).toEqual(['Reset Bcc: x@example.test', false]);
});

test.each([
  [
    { 'de.json': { signin: { title: 'x' } } },
    /de\.json, signin\.title: There is no such message\. Did you mean signIn\.title\?/,
  ],
  [{ 'de.json': { signIn: 'x' } }, /de\.json, signIn: .*Did you mean signIn\./],
  [
    { 'de.json': { signIn: { continueTo: 'zu {name}' } } },
    /de\.json, signIn\.continueTo: There is no \{name\} here\. Use: \{app\}/,
  ],
  [{ 'de.json': { signIn: { title: '{app}' } } }, /signIn\.title: .*takes no arguments/],
  [{ 'de.json': { signIn: { continueTo: 'zu {app' } } }, /signIn\.continueTo: This is no ICU message/],
  [{ 'de.json': { signIn: { continueTo: '{app, date}' } } }, /Write \{app\} without a format/],
  [{ 'de.json': { signIn: { continueTo: '{app, plural, other {#}}' } } }, /Write \{app\} without a format/],
  [{ 'de.json': { factors: { codesLeft: '{count, plural, one {#}}' } } }, /factors\.codesLeft: .*missing other clause/],
  [{ 'fr.json': { signIn: { continueTo: "vers l'{app}" } } }, /fr\.json, signIn\.continueTo: The ' before \{app\}/],
  [{ 'de.json': { signIn: { title: 7 } } }, /signIn\.title: Expected text/],
  [{ 'de.json': { signIn: { title: 'a' }, 'signIn.title': 'b' } }, /signIn\.title: This key is here twice/],
  [
    { 'de.json': '{\r\n\t"signIn": {"title": "a"},\r\n\t"signIn": {"submit": "b"}\r\n}' },
    /de\.json, line 3, signIn: This key is here twice/,
  ],
  [{ 'de.json': '{"signIn":{"title":"a","title":"b"}}' }, /de\.json, line 1, title: This key is here twice/],
  [{ 'de.json': '{"__proto__": {"x": "y"}}' }, /__proto__\.x: There is no such message/],
  [{ 'de.json': '{\n"a": "b",\n}' }, /de\.json, line 3: This is not JSON/],
  [{ 'de.json': '[]' }, /de\.json, Expected keys with messages/],
  [{ 'german.json': {} }, /german\.json: Name the file for its language/],
  [{ 'pt-BR.json': {}, 'pt_br.json': {} }, /Another file is for pt-BR too/],
  [{ 'de.txt': '' }, /must hold 1 to 100 files/],
])('%j stops the start', async (files, reason) => {
  await expect(languagesOf(readSettings({ texts: folderWith(files) }))).rejects.toThrow(reason);
});

test("a scope's description is in the page's language, however it was given", async () => {
  const seed = seedWithAdmins(({ seed }) =>
    Object.assign(seed.scopes[0], { descriptions: { de_DE: 'Bestellungen ansehen' } }),
  );
  const provider = await startProvider({ seed, adminKey: ADMIN_KEY });
  const visitor = await rememberedVisitor(provider);
  const said = async (...tags) => {
    const pages = await Promise.all(
      tags.map((ui_locales) => visitor.open(authorizePath({ scope: 'orders:read', ui_locales }))),
    );
    return pages.map((page) => page.dom.querySelector('.item strong').text);
  };
  expect(await said('de', 'fr', 'en')).toEqual([
    'Bestellungen ansehen',
    'See your order history',
    'See your order history',
  ]);

  await succeed(provider, 'scopes', 'translate', 'orders:read', 'FR', 'Voir <vos> commandes');
  await provider.restart({ seed, adminKey: ADMIN_KEY });
  const form = await asAdmin(provider, '/admin/scopes/edit?name=orders:read');
  expect(form.field('descriptions').text).toBe('de-DE: Bestellungen ansehen\nfr: Voir <vos> commandes');
  expect(problemsOf(await form.submit({ descriptions: 'Bestellungen ansehen' }))).toEqual([
    expect.stringContaining('is no language'),
  ]);
  await form.submit({ descriptions: `${form.field('descriptions').text}\r\n\r\nja： 注文の表示` });
  expect(await said('fr', 'ja')).toEqual(['Voir <vos> commandes', '注文の表示']);

  const patch = (descriptions) => admin(provider, 'PATCH', '/scopes/orders:read', { descriptions });
  expect(await patch({ german: 'x' })).toMatchObject(refusal(400, 'invalid_request', /descriptions.*no language/));
  expect((await patch({ 'zh-tw': '查看訂單' })).body.descriptions).toEqual({ 'zh-TW': '查看訂單' });
  expect(await said('zh-Hant', 'zh-Hans')).toEqual(['查看訂單', 'See your order history']);
});
