import { expect, test } from 'vitest';
import { enrol } from '../support/people/authenticator.js';
import { authorizePath, call, codePair, post, robin, shop } from '../support/people/flows.js';
import { ADMIN_KEY, admin, begin, handOffSettings } from '../support/people/hand-off.js';
import { browserIn, languageOf, switchTo, wordsOf } from '../support/people/languages.js';
import { olga, pageAbout, seedWithAdmins } from '../support/people/operators.js';
import { Visitor } from '../support/people/visitor.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider({ adminKey: ADMIN_KEY, defaultLanguage: 'sv' });
const languageOfMail = ({ headers }) => headers.get('content-language');

let people = 0;

async function someone(language) {
  const user = { ...robin, email: `reader${++people}@example.test` };
  const { body } = await admin(provider, 'POST', '/users', { ...user, emailVerified: true, language });
  await provider.newMail();
  return { form: { email: user.email, password: user.password }, path: `/users/${body.accountId}` };
}

test('the order is the switcher, the app, the account, the browser, and the default', async () => {
  const visitor = browserIn(provider, 'fi');
  const shown = async (params) => languageOf(await visitor.open(authorizePath({ prompt: 'login', ...params })));
  expect(await shown()).toBe('sv');
  visitor.headers['accept-language'] = 'fi, fr;q=0.5, it;q=0.8';
  expect(await shown()).toBe('it');
  await (await visitor.open('/account')).submit((await someone('ja_JP')).form);
  expect(await shown()).toBe('ja');
  expect(languageOf(await visitor.open('/nowhere'))).toBe('ja');
  expect([
    await shown({ ui_locales: 'fi de-AT' }),
    await shown({ user_locale: 'ko-KR' }),
    await shown({ ui_locales: '%%', language: 'pt_PT' }),
  ]).toEqual(['de', 'ko', 'pt-BR']);
  await switchTo(await visitor.open('/account'), 'th');
  expect(await shown({ ui_locales: 'de' })).toBe('th');
});

test("the app's language holds through a wrong password, a reset in another browser, and the consent, in that tab alone", async () => {
  const { form } = await someone('fr');
  const visitor = new Visitor(provider);
  const signIn = await visitor.open(authorizePath({ ui_locales: 'de', state: 'kept' }));
  expect(languageOf(await visitor.open(authorizePath()))).toBe('sv');
  const refused = await signIn.submit({ ...form, password: 'wrong' });
  const sent = await (await refused.follow(wordsOf('de').signIn.forgot)).submit({ email: form.email });
  const [mail] = await provider.newMail();
  expect([languageOfMail(mail), mail.subject]).toEqual(['de', wordsOf('de').mail.resetPassword.subject]);

  const reset = await browserIn(provider, 'en').open(`${mail.link}.`);
  const done = await reset.submit({ password: 'an otter hums at dawn' });
  const consent = await done.visitor.open(done.dom.querySelector('main a.primary').getAttribute('href'));
  expect([signIn, refused, sent, reset, done, consent].map(languageOf)).toEqual(Array(6).fill('de'));
  expect(consent.headers.get('content-language')).toBe('de');
  expect((await consent.submit()).answer).toMatchObject({ state: 'kept', code: expect.any(String) });
  // An intruder could choose the login's language.
  expect((await provider.newMail()).map(languageOfMail)).toEqual(['fr']);
});

test('a mailed link opens in the language that asked for it, also when that is the default', async () => {
  const { form } = await someone('fr');
  await (await browserIn(provider, 'it').open('/ap/forgot?ui_locales=sv')).submit({ email: form.email });
  const [mail] = await provider.newMail();
  expect([languageOfMail(mail), languageOf(await browserIn(provider, 'it').open(mail.link))]).toEqual(['sv', 'sv']);
});

test('"Check your mail" has no switcher, which would lead back to the empty form', async () => {
  const forgot = await new Visitor(provider).open('/ap/forgot');
  const sent = await forgot.submit({ email: 'nobody@example.test' });
  expect([Boolean(forgot.field('language')), sent.title, sent.field('language')]).toEqual([
    true,
    wordsOf('sv').links.checkMail,
    null,
  ]);
});

test('it holds through a second factor, whose code may be typed in other digits', async () => {
  const { form } = await someone('en');
  const { nextCode } = await enrol(provider, form, browserIn(provider, 'en'));
  for (const zero of [0x660, 0xff10]) {
    const asked = await (
      await new Visitor(provider).open(authorizePath({ ui_locales: 'ar', prompt: 'consent' }))
    ).submit(form);
    const consent = await asked.submit({
      code: nextCode().replace(/\d/g, (digit) => String.fromCodePoint(zero + Number(digit))),
    });
    expect([languageOf(asked), languageOf(consent), Boolean(consent.field('decision'))]).toEqual(['ar', 'ar', true]);
  }
});

test('it holds through a device’s login, and a request that was pushed', async () => {
  const { user_code } = (await codePair(provider)).body;
  const code = await (await new Visitor(provider).open(`/code?language=ko&user_code=${user_code}`)).submit(
    (await someone()).form,
  );
  const approval = await code.submit();
  expect([code, approval, await approval.submit()].map(languageOf)).toEqual(['ko', 'ko', 'ko']);

  const { request_uri } = (
    await post(provider, '/auth/o2/par', { ...shop, response_type: 'code', scope: 'profile', ui_locales: 'fi uk' })
  ).body;
  expect(
    languageOf(
      await new Visitor(provider).open(`/ap/oa?${new URLSearchParams({ client_id: shop.client_id, request_uri })}`),
    ),
  ).toBe('uk');
});

test("it holds through the operator's own site, which is told of it", async () => {
  const own = await startProvider(handOffSettings);
  const request = await begin(own, { user_locale: 'pl-PL' });
  expect((await request.read()).locale).toBe('pl-PL');
  expect(languageOf(await request.accept())).toBe('pl');
});

test('the switcher leads back to the login under way, and the account keeps the choice for its mail', async () => {
  const { form, path } = await someone();
  const refused = await (await new Visitor(provider).open(authorizePath({ state: 'kept' }))).submit({
    ...form,
    password: 'wrong',
  });
  const signIn = await switchTo(refused, 'tr');
  const consent = await switchTo(await signIn.submit(form), 'nl');
  expect([languageOf(signIn), languageOf(consent), consent.dom.querySelector('option[selected]').text]).toEqual([
    'tr',
    'nl',
    'Nederlands',
  ]);
  expect((await consent.submit()).answer.state).toBe('kept');

  expect((await admin(provider, 'GET', path)).body.language).toBe('nl');
  await admin(provider, 'POST', `${path}/send-reset-link`);
  expect((await provider.newMail()).map(languageOfMail)).toEqual(['nl']);
});

test.each(['//evil.test/x', '/\\evil.test', 'https://evil.test', '/.//evil.test', 'javascript:alert(1)', '/\r\nx: y'])(
  'the switcher does not lead to %j',
  async (next) => {
    const page = await switchTo(await new Visitor(provider).open('/'), '<none>', { next });
    expect([new URL(page.url).origin, languageOf(page)]).toEqual([provider.url, 'sv']);
  },
);

test('an account is made in the language of its sign-up', async () => {
  await provider.newMail();
  const user = { ...robin, email: 'newcomer@example.test' };
  await (await browserIn(provider, 'cs').open('/ap/register')).submit(user);
  const [mail] = await provider.newMail();
  expect([languageOfMail(mail), /<html lang="cs" dir="ltr"/.test(mail.html)]).toEqual(['cs', true]);
  expect(languageOf(await (await new Visitor(provider).open('/account')).submit(user))).toBe('cs');
});

test("the App Console and the operator's pages stay in English, and an admin's language is not their users'", async () => {
  const own = await startProvider({ seed: seedWithAdmins(({ seed }) => seed.companies[0].members.push(olga.email)) });
  const signIn = await browserIn(own, 'he').open('/console');
  const pages = [
    await signIn.submit(olga),
    await signIn.visitor.open('/admin'),
    await signIn.visitor.open('/errors/invalid_grant'),
  ];
  expect([signIn, ...pages].map(languageOf)).toEqual(['he', 'en', 'en', 'en']);
  expect(pages.map((page) => page.field('language'))).toEqual([null, null, null]);
  await (await pageAbout(signIn, 'zoe')).press('Send a reset link');
  expect((await own.newMail()).map(languageOfMail)).toEqual(['en']);
  own.advance(16 * 60);
  expect(languageOf(await signIn.visitor.open('/admin/keys/new'))).toBe('he');
});

test('--languages narrows the switcher and discovery, and one language needs no switcher', async () => {
  const supported = async (server) =>
    (await call(server, '/.well-known/openid-configuration')).body.ui_locales_supported;
  expect(await supported(provider)).toHaveLength(23);
  const own = await startProvider({ languages: 'FR, de_AT' });
  const page = await browserIn(own, 'ja, en').open('/');
  expect([await supported(own), page.dom.querySelectorAll('option').map(({ text }) => text), languageOf(page)]).toEqual(
    [['fr', 'de'], ['Français', 'Deutsch'], 'fr'],
  );
  await own.restart({ languages: 'de' });
  expect((await new Visitor(own).open('/')).field('language')).toBeNull();
});

test.each([
  [{ languages: 'en,fi' }, /--languages.*cannot have fi.*--texts/],
  [{ languages: 'english' }, /--languages.*such as en,de/],
  [{ languages: 'en', defaultLanguage: 'de' }, /--default-language.*Use one of en, or add it with --languages/],
])('%j stops the start', async (settings, reason) => {
  await expect(startProvider(settings)).rejects.toThrow(reason);
});

test('in Arabic the page is mirrored, and names and addresses keep their own direction', async () => {
  const { form } = await someone();
  const signIn = await browserIn(provider, 'ar').open(authorizePath());
  const consent = await signIn.submit(form);
  expect([signIn.dom.querySelector('html').getAttribute('dir'), signIn.field('email').getAttribute('dir')]).toEqual([
    'rtl',
    'ltr',
  ]);
  for (const name of ['Acme Shop', form.email, 'shop.example.test'])
    expect(consent.text).toContain(`\u2068${name}\u2069`);
});
