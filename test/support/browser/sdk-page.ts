import { pat } from '../people/flows.js';
import { seedWith, startProvider } from '../provider.js';
import { click, signInAs } from './chromium.js';
import { startSite } from './site.js';

/** Two sites in the browser's eyes: the app is at localhost, and the provider at 127.0.0.1. */
export async function sdkSite(newPage, { html, client, headers, settings, host = 'localhost' } = {}) {
  const site = await startSite((_request, response) => {
    const script = `${provider.url}/sdk/login1.js`;
    const body =
      html?.(script, origin) ?? `<script src="${script}"></script><script>foyer.Login.setClientId('shop-web')</script>`;
    response
      .writeHead(200, { 'content-type': 'text/html', ...headers })
      .end(`<!doctype html><html lang="en"><title>App</title>${body}`);
  });
  const origin = `http://${host}:${site.port}`;
  const seed = seedWith(({ web }) =>
    Object.assign(web, { origins: [origin], returnUrls: [`${origin}/cb`], implicit: false, ...client }),
  );
  const [provider, page] = await Promise.all([startProvider({ seed, ...settings }), newPage()]);
  await page.goto(origin);

  /** Starts `authorize`. Each call of its callback is kept in `window.answers`. */
  const authorize = (options) =>
    page.evaluate((options) => {
      window.answers ??= [];
      window.request = foyer.Login.authorize({ scope: 'profile', ...options }, (answer) => answers.push({ ...answer }));
      return request.status;
    }, options);
  const answers = async (count = 1) => {
    await page.waitForFunction((count) => window.answers?.length >= count, count);
    return page.evaluate(() => answers.splice(0));
  };
  const popupOf = async (action) => (await Promise.all([page.waitForEvent('popup'), action()]))[0];
  const logIn = async (options, signInOptions) => {
    await consentIn(await popupOf(() => authorize(options)), signInOptions);
    return (await answers())[0];
  };
  return { provider, page, site, origin, authorize, answers, popupOf, logIn };
}

/** The last action closes the popup, which Playwright may report as a failure of that action. */
export async function closingPopup(popup, action) {
  await Promise.all([
    popup.waitForEvent('close'),
    action().catch((error) => popup.isClosed() || /closed/.test(error.message) || Promise.reject(error)),
  ]);
}

export async function consentIn(popup, { user = pat, ...options } = {}) {
  await signInAs(popup, user, options);
  await closingPopup(popup, () => click(popup, 'Allow'));
}
