import { join } from 'node:path';
import { expect, test } from 'vitest';
import { click, expectAccessible, heading, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { closingPopup } from '../support/browser/sdk-page.js';
import { ROOT, spawnNode } from '../support/command.js';

const newPage = sharedChromium();
const follow = (page, name) => page.getByRole('link', { name }).first().click();

async function start() {
  const example = spawnNode(join(ROOT, 'dist/examples/own-login/main.js'), []);
  const [[output, shop, site, foyer, ...tv], page] = await Promise.all([
    example.waitFor(/Shop +(\S+)\s+Library +(\S+)\s+Foyer +(\S+).*node "(.*)" (\S+) (\S+).*Ctrl\+C/s),
    newPage(),
  ]);
  const [ada, ben] = [...output.matchAll(/Member +(\S+) +(\S+)/g)].map(([, email, password]) => ({ email, password }));
  return { example, page, shop, site, foyer, tv, ada, ben };
}

test('a member logs in to an app in two tabs and in a popup, and signs out through the site', async () => {
  const { example, page, shop, site, foyer, ada } = await start();
  expect(new URL(site).hostname).not.toBe(new URL(foyer).hostname);
  const second = await page.context().newPage();
  await page.goto(shop);
  await follow(page, 'Login with Larch Library');
  await page.getByText('to continue to Sample Shop').waitFor();
  await second.goto(`${shop}/login?returnTo=/kettle`);

  await signInAs(page, { ...ada, password: 'a guess' });
  await page.getByRole('alert').waitFor();
  await expectAccessible(page);
  await signInAs(page, ada);
  await click(page, 'Allow');
  await heading(page, 'Hello, Ada Reader');
  await signInAs(second, ada);
  await second.getByText('Your profile').waitFor();
  expect(second.url()).toBe(`${shop}/kettle`);

  await page.goto(`${foyer}/account`);
  await click(page, 'Sign out');
  await heading(page, 'Sign out of the library too?');
  await expectAccessible(page);
  await click(page, 'Sign out');
  await page.getByRole('link', { name: 'Sign in' }).waitFor();

  await page.goto(shop);
  await click(page, 'Log out');
  await heading(page, 'Welcome to the Sample Shop');
  await page.waitForLoadState();
  const [popup] = await Promise.all([page.waitForEvent('popup'), page.click('#popup')]);
  await popup.waitForURL(`${site}/sign-in?*`);
  await closingPopup(popup, () => signInAs(popup, ada));
  await heading(page, 'Hello, Ada Reader');
  expect(await example.stop()).toMatchObject({ code: 0, stderr: expect.not.stringContaining('was not told') });
});

test('a member approves a TV, and opens Your Account and the App Console', async () => {
  const {
    page,
    site,
    foyer,
    tv: [script, ...args],
    ada,
  } = await start();
  const tv = spawnNode(script, args);
  const [, code] = await tv.waitFor(/and enter (\S+)\s/);
  await page.goto(site);
  await expectAccessible(page);
  await follow(page, 'Connect a TV');
  await signInAs(page, ada);
  await page.fill('[name=user_code]', code);
  await page.press('[name=user_code]', 'Enter');
  await click(page, 'Allow');

  await page.goto(`${foyer}/account`);
  await page.locator(`a[href="${site}/settings"]`).click();
  await page.getByLabel('Name').fill('Ada Lovelace');
  await click(page, 'Save');
  await page.getByRole('status').waitFor();
  await expectAccessible(page);
  await follow(page, 'connected apps');
  await page.getByText('Sample Shop').first().waitFor();
  await page.goto(`${foyer}/account`);
  expect(await page.textContent('main')).toContain('Ada Lovelace');
  await page.goto(site);
  await follow(page, 'App Console');
  await page.getByRole('link', { name: 'Sample Shop' }).waitFor();
  await tv.waitFor(/Hello, Ada/);

  // Signing out at the site closes Foyer's pages too.
  await page.goto(site);
  await click(page, 'Sign out');
  await page.getByRole('link', { name: 'Sign in' }).waitFor();
  await page.goto(`${foyer}/account`);
  expect(page.url()).toContain(`${site}/sign-in`);
});

test('the route asks for the password when it must, and only once', async () => {
  const { page, shop, site, foyer, ada, ben } = await start();
  const query = {
    client_id: 'sample-site',
    response_type: 'code',
    scope: 'openid profile',
    redirect_uri: `${shop}/callback`,
  };
  const logIn = (parameters) => page.goto(`${foyer}/ap/oa?${new URLSearchParams({ ...query, ...parameters })}`);
  async function answer() {
    await page.waitForURL(`${shop}/callback?*`);
    const { searchParams } = new URL(page.url());
    return searchParams.has('code') ? 'code' : searchParams.get('error');
  }

  await logIn({ prompt: 'none' });
  expect(await answer()).toBe('login_required');
  await logIn({ login_hint: ada.email });
  expect(await page.inputValue('[name=email]')).toBe(ada.email);
  await click(page, 'Cancel');
  expect(await answer()).toBe('access_denied');

  await logIn();
  await signInAs(page, ada);
  await page.getByText('Use another account').click();
  await signInAs(page, ben);
  await page.getByText(ben.email).first().waitFor();
  await click(page, 'Allow');
  expect(await answer()).toBe('code');

  for (const [parameters, expected] of [
    [{}, 'code'],
    [{ prompt: 'none' }, 'code'],
    [{ max_age: 3600 }, 'code'],
    [{ max_age: 0, prompt: 'none' }, 'login_required'],
  ]) {
    await logIn(parameters);
    expect(await answer()).toBe(expected);
  }
  for (const parameters of [{ prompt: 'login' }, { max_age: 0 }, { prompt: 'select_account' }]) {
    await logIn(parameters);
    expect(page.url()).toContain(`${site}/sign-in`);
    await signInAs(page, ben);
    expect(await answer()).toBe('code');
  }

  const logout = { client_id: 'sample-site', post_logout_redirect_uri: `${shop}/callback`, state: 'bye' };
  await page.goto(`${foyer}/ap/logout?${new URLSearchParams(logout)}`);
  await click(page, 'Sign out');
  await heading(page, 'Sign out of the library too?');
  await click(page, 'Sign out');
  await page.waitForURL(`${shop}/callback?state=bye`);
});

test('the site refuses a foreign form, a foreign return_to and a broken link', async () => {
  const { page, shop, site, ada } = await start();
  const post = (origin) =>
    fetch(`${site}/sign-in`, {
      method: 'POST',
      body: new URLSearchParams(ada),
      headers: { origin },
      redirect: 'manual',
    });
  expect([(await post(shop)).status, (await post(site)).status]).toEqual([403, 303]);
  await page.goto(`${site}/sign-out?return_to=${shop}/`);
  expect(page.url()).toBe(`${site}/`);
  for (const query of ['', '?login_request=..', '?login_request=unknown']) {
    await page.goto(`${site}/foyer/login${query}`);
    await heading(page, 'This login is over');
  }
  await expectAccessible(page);
});
