import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { heading, sharedChromium, signInAs } from '../../support/browser/chromium.js';
import { startSite } from '../../support/browser/site.js';
import { blockThirdPartyCookies, expectNoThirdPartyCookies } from '../../support/browser/third-party-cookies.js';
import { ROOT } from '../../support/command.js';
import { pat, refusal, token } from '../../support/people/flows.js';
import { userinfo } from '../../support/people/openid.js';
import { startProvider } from '../../support/provider.js';
import { seedWithClients } from './seed.js';

const LIBRARY = join(ROOT, 'node_modules/oidc-client-ts/dist/browser/oidc-client-ts.min.js');

const newPage = sharedChromium();

/** A single-page app on localhost, which is another site than the provider's 127.0.0.1. */
async function openApp() {
  const site = await startSite((request, response) => {
    if (request.url === '/library.js') return response.end(readFileSync(LIBRARY));
    const settings = { authority: provider.url, client_id: 'spa', redirect_uri: `${origin}/callback` };
    response.setHeader('content-type', 'text/html');
    response.end(`<script src="/library.js"></script>
      <script>window.users = new oidc.UserManager(${JSON.stringify(settings)})</script>`);
  });
  const origin = `http://localhost:${site.port}`;
  const provider = await startProvider({
    seed: seedWithClients({
      type: 'browser',
      id: 'spa',
      returnUrls: [`${origin}/callback`],
      logoutUrls: [`${origin}/bye`],
    }),
  });
  const page = await newPage();
  await blockThirdPartyCookies(page);
  await page.clock.install();
  await page.goto(origin);
  return { provider, page, origin };
}

test('oidc-client-ts logs in, renews, revokes and logs out from another site, with third-party cookies off', async () => {
  const { provider, page, origin } = await openApp();
  const statusOf = async (user) => (await userinfo(provider, user.access_token)).status;

  await page.evaluate(() => void users.signinRedirect());
  await signInAs(page, pat);
  await page.waitForURL(`${origin}/callback?*`);
  const first = await page.evaluate(() => users.signinCallback());
  expect((await userinfo(provider, first.access_token)).body).toEqual({ sub: first.profile.sub });
  await expectNoThirdPartyCookies(page);

  // The library renews by itself in the token's last minute.
  await page.evaluate(() => {
    window.renewal = new Promise((resolve, reject) => {
      users.events.addUserLoaded(resolve);
      users.events.addSilentRenewError(reject);
    });
  });
  provider.advance(3550);
  await page.clock.fastForward(3550_000);
  const renewed = await page.evaluate(() => window.renewal);
  expect(renewed.refresh_token).not.toBe(first.refresh_token);
  provider.advance(60);
  expect([await statusOf(first), await statusOf(renewed)]).toEqual([401, 200]);

  await page.evaluate(() => users.revokeTokens());
  expect(await statusOf(renewed)).toBe(401);
  expect(
    await token(provider, { grant_type: 'refresh_token', client_id: 'spa', refresh_token: renewed.refresh_token }),
  ).toMatchObject(refusal(400, 'invalid_grant'));

  expect(await provider.count('sessions')).toBe(1);
  await page.evaluate((url) => void users.signoutRedirect({ post_logout_redirect_uri: url }), `${origin}/bye`);
  await page.waitForURL(`${origin}/bye`);
  expect([await page.evaluate(() => users.getUser()), await provider.count('sessions')]).toEqual([null, 0]);
  await page.evaluate(() => void users.signinRedirect());
  await heading(page, 'Sign in');
});
