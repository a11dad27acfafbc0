import { expect, test } from 'vitest';
import { click, expectAccessible, heading, PHONE, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { startSite } from '../support/browser/site.js';
import { authorizePath, logIn, pat, zoe } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';

const newPage = sharedChromium();

async function setUp({ handler, settings, context } = {}) {
  const [provider, site, page] = await Promise.all([startProvider(settings), startSite(handler), newPage(context)]);
  const start = (params) =>
    page.goto(provider.url + authorizePath({ redirect_uri: `${site.url}/cb`, state: 's', ...params }));
  const answer = async () => {
    await page.waitForURL(`${site.url}/cb*`);
    return Object.fromEntries(new URL(page.url()).searchParams);
  };
  return { provider, site, page, start, answer };
}

const granted = { code: expect.any(String), state: 's' };

test('sign-up, with a mistake on the way, leads through consent to the app', async () => {
  const { page, start, answer } = await setUp({ context: PHONE });
  await start({ scope: 'profile postal_code', scope_data: '{"postal_code":{"essential":false}}' });
  await page.getByRole('link', { name: 'Create an account' }).click();
  await expectAccessible(page);
  await page.getByLabel('Name').fill('Robin');
  await signInAs(page, { email: 'robin@example.test', password: 'too short' });
  await page.getByText('This is too short').waitFor();
  await expectAccessible(page);

  await page.getByLabel('Password').fill('walnut ladder sings twice');
  await click(page, 'Show');
  expect(await page.getAttribute('[name=password]', 'type')).toBe('text');
  await page.press('[name=password]', 'Enter');
  await heading(page, 'Acme Shop would like access');
  await expectAccessible(page);
  await page.getByRole('checkbox').uncheck();
  await page.getByRole('checkbox').press('Enter');
  expect(await answer()).toMatchObject({ ...granted, scope: 'profile' });
});

test('sign-in, cancel, consent, acknowledgement and another account', async () => {
  const { page, start, answer } = await setUp();
  await start();
  await expectAccessible(page);
  await signInAs(page, { ...pat, password: 'wrong' }, { remember: true });
  await page.getByRole('alert').waitFor();
  await expectAccessible(page);
  await signInAs(page, pat);
  await click(page, 'Cancel');
  expect(await answer()).toMatchObject({ error: 'access_denied', state: 's' });

  await start();
  await click(page, 'Allow');
  expect(await answer()).toMatchObject(granted);

  await start();
  await heading(page, 'Continue to Acme Shop');
  await expectAccessible(page);
  await click(page, 'Continue');
  expect(await answer()).toMatchObject(granted);

  await start();
  await click(page, 'Use another account');
  await signInAs(page, zoe);
  await page.getByText('Zoë Ñandú 山田').waitFor();
});

test('the pages work without JavaScript, and Back is no dead end', async () => {
  const { page, start, answer } = await setUp({ context: { javaScriptEnabled: false } });
  await start();
  await signInAs(page, pat);
  await click(page, 'Allow');
  const first = await answer();
  await page.goBack();
  await page.click('[name=decision][value=allow]');
  const second = await answer();
  expect(second).toMatchObject(granted);
  expect(second.code).not.toBe(first.code);

  await page.goBack();
  await page.goBack();
  await signInAs(page, pat);
  expect(await answer()).toMatchObject(granted);
});

test('the browser follows a return URL that redirects again, to a third origin', async () => {
  const third = await startSite();
  const { page, start } = await setUp({
    handler: (_request, response) => response.writeHead(302, { location: third.url }).end(),
  });
  await start();
  await signInAs(page, pat);
  await click(page, 'Allow');
  await page.waitForURL(`${third.url}/`);
  expect(await page.textContent('body')).toBe('app');
});

test('another origin can read an API error, but cannot frame a page', async () => {
  const { provider, site, page } = await setUp();
  await page.goto(site.url);
  const read = (token) =>
    page.evaluate(
      async ([url, token]) => {
        const response = await fetch(url, { headers: { 'x-amz-access-token': token } });
        return { ...(await response.json()), header: response.headers.get('x-amzn-RequestId') };
      },
      [`${provider.url}/user/profile`, token],
    );
  const refused = await read('bad');
  expect(refused).toMatchObject({ error: 'invalid_token', header: refused.request_id });
  expect((await read((await logIn(provider)).access_token)).email).toBe(pat.email);

  await page.setContent(`<iframe src="${provider.url}${authorizePath()}"></iframe>`);
  expect(page.frames()[1].url()).toMatch(/^chrome-error:/);
});

test('error pages are accessible', async () => {
  const { provider, page } = await setUp();
  for (const path of [
    authorizePath({ redirect_uri: `https://app.test/${'long'.repeat(60)}` }),
    '/errors/invalid_grant',
    '/nothing',
  ]) {
    await page.goto(provider.url + path);
    await expectAccessible(page);
  }
});

test.each(['#ffee00', 'black'])('text stays readable with %s as the brand colour', async (brandColor) => {
  const { page, start } = await setUp({ settings: { brandColor } });
  await start();
  await expectAccessible(page);
});
