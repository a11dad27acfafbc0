import { expect } from 'vitest';
import { startSite } from './site.js';

/** In force from the page's next load. */
export async function blockThirdPartyCookies(page) {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Network.enable');
  await devTools.send('Network.setCookieControls', {
    enableThirdPartyCookieRestriction: true,
    disableThirdPartyCookieMetadata: true,
    disableThirdPartyCookieHeuristics: true,
  });
}

/** For a page on localhost: another site gets its cookie in a tab of its own, but not from this page. */
export async function expectNoThirdPartyCookies(page) {
  const cookies = {};
  const other = await startSite((request, response) => {
    cookies[request.url] = request.headers.cookie ?? 'none';
    response.setHeader('set-cookie', 'probe=1; SameSite=None; Secure').end('other');
  });
  const tab = await page.context().newPage();
  await tab.goto(other.url);
  await tab.goto(`${other.url}/first-party`);
  await tab.close();
  await page.evaluate((url) => fetch(url, { mode: 'no-cors', credentials: 'include' }), `${other.url}/third-party`);
  expect(cookies).toMatchObject({ '/first-party': expect.stringContaining('probe=1'), '/third-party': 'none' });
}
