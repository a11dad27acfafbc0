import { expect, test } from 'vitest';
import { builtInLanguages } from '../../src/text/tags.js';
import { click, expectAccessible, heading, PHONE, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { closingPopup, sdkSite } from '../support/browser/sdk-page.js';
import { authorizePath, logIn, pat } from '../support/people/flows.js';
import { wordsOf } from '../support/people/languages.js';
import { startProvider } from '../support/provider.js';

const newPage = sharedChromium();

/** What sticks out of the screen or of its own box, and each word that had to be broken on a button or a tab. */
function misfits() {
  const found = document.documentElement.scrollWidth > innerWidth ? ['the page scrolls sideways'] : [];
  for (const element of document.querySelectorAll('body :not(.unseen, .unseen *, option, input, select, svg, svg *)')) {
    const { left, right, width } = element.getBoundingClientRect();
    if (width > 0 && (left < -0.5 || right > innerWidth + 0.5 || element.scrollWidth > Math.ceil(width) + 1))
      found.push(element.outerHTML.slice(0, 120));
  }
  for (const control of document.querySelectorAll('.button, nav a, h1')) {
    const walker = document.createTreeWalker(control, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const text = walker.currentNode;
      for (const { 0: word, index } of text.parentElement.closest('.unseen')
        ? []
        : text.data.matchAll(/[\p{sc=Latin}\p{sc=Cyrillic}]+/gu)) {
        const range = new Range();
        range.setStart(text, index);
        range.setEnd(text, index + word.length);
        if (new Set([...range.getClientRects()].map(({ top }) => top)).size > 1) found.push(`broken: ${word}`);
      }
    }
  }
  const reveal = document.querySelector('.control .reveal');
  if (
    reveal &&
    reveal.offsetWidth > Number.parseFloat(getComputedStyle(reveal.previousElementSibling).paddingInlineEnd)
  )
    found.push('the password is covered');
  return found;
}

test('nothing overflows on a 360 px phone, in any language', { timeout: 240_000 }, async () => {
  const [provider, page] = await Promise.all([
    startProvider({ termsUrl: 'https://example.test/terms' }),
    newPage(PHONE),
  ]);
  const scope_data = JSON.stringify({ postal_code: { essential: false } });
  await logIn(provider, { scope: 'profile postal_code', scope_data });
  await page.goto(`${provider.url}/account`);
  await signInAs(page, pat, { remember: true });
  await heading(page, 'Your Account');

  const paths = [
    '/ap/signin?',
    '/ap/register?',
    `${authorizePath({ scope: 'profile postal_code', scope_data, prompt: 'consent' })}&`,
    '/account?',
    '/account/security?',
    '/ap/adam?',
  ];
  const found = {};
  for (const tag of Object.keys(builtInLanguages))
    for (const path of paths) {
      await page.goto(`${provider.url}${path}ui_locales=${tag}`);
      const all = await page.evaluate(misfits);
      if (all.length > 0) found[`${tag} ${path.split('?')[0]}`] = all;
    }
  expect(found).toEqual({});
});

test('without JavaScript, the switcher mirrors the login under way', async () => {
  const [provider, page] = await Promise.all([startProvider(), newPage({ ...PHONE, javaScriptEnabled: false })]);
  await page.goto(provider.url + authorizePath());
  await page.getByLabel('Language').selectOption('he');
  await click(page, 'Set language');
  await heading(page, wordsOf('he').signIn.title);
  const [box, label] = await Promise.all(
    ['[name=remember]', '.check span'].map((part) => page.locator(part).first().boundingBox()),
  );
  expect(box.x).toBeGreaterThan(label.x);
  await signInAs(page, pat);
  await page.getByRole('button', { name: wordsOf('he').consent.allow, exact: true }).waitFor();
});

test("the SDK's button follows its page, and the popup the language that it is given", async () => {
  const buttons = ['', 'lang="zh-TW"', 'lang="ar_EG"', 'lang="fi"'].map(
    (lang) => `<foyer-login-button ${lang}></foyer-login-button>`,
  );
  const { page, provider, authorize, popupOf } = await sdkSite(() => newPage({ locale: 'fr-CA' }), {
    html: (script) =>
      `<script src="${script}"></script><script>foyer.Login.setClientId('shop-web')</script>${buttons.join('')}`,
  });
  const labelIn = (tag) =>
    wordsOf(tag).common.loginWith.replace('{brand}', tag === 'ar' ? '\u2068Foyer\u2069' : 'Foyer');
  expect(await page.getByRole('button').allTextContents()).toEqual(['en', 'zh-Hant', 'ar', 'fr'].map(labelIn));
  expect(await (await fetch(`${provider.url}/sdk/buttons/brand-medium.svg?language=de`)).text()).toContain(
    labelIn('de'),
  );

  const popup = await popupOf(() => authorize({ ui_locales: 'ar' }));
  await heading(popup, wordsOf('ar').signIn.title);
  await expectAccessible(popup);
  await signInAs(popup, pat);
  await closingPopup(popup, () => click(popup, wordsOf('ar').consent.allow));
  await page.waitForFunction(() => window.answers[0]?.access_token);
});
