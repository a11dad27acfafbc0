import express from 'express';
import { auth } from 'express-openid-connect';
import { expect, test } from 'vitest';
import { click, heading, sharedChromium, signInAs } from '../../support/browser/chromium.js';
import { pat } from '../../support/people/flows.js';
import { startProvider } from '../../support/provider.js';
import { makeCertificate } from '../../support/servers/certificates.js';
import { startLoopbackServer } from '../../support/servers/loopback-server.js';
import { seedWithClients } from './seed.js';

const newPage = sharedChromium();

test('express-openid-connect logs in and out as its quick start sets it up, with no client secret', async () => {
  const app = express();
  // The quick start asks for HTTPS, since the library's cookie must come with a post from another site.
  const baseURL = (await startLoopbackServer(app, await makeCertificate('app'))).replace('127.0.0.1', 'localhost');
  const provider = await startProvider({
    seed: seedWithClients({
      type: 'web',
      id: 'express',
      secret: 'never-given-to-the-app',
      returnUrls: [`${baseURL}/callback`],
      logoutUrls: [baseURL],
    }),
  });
  app.use(
    auth({
      issuerBaseURL: provider.url,
      baseURL,
      clientID: 'express',
      secret: 'a long random value for its own cookies',
      idpLogout: true,
    }),
  );
  app.get('/', (request, response) => response.type('text').send(JSON.stringify(request.oidc.user)));

  const page = await newPage({ ignoreHTTPSErrors: true });
  await page.goto(baseURL);
  await signInAs(page, pat);
  await click(page, 'Allow');
  await page.waitForURL(`${baseURL}/`);
  expect(JSON.parse(await page.textContent('body'))).toMatchObject({
    name: 'Pat Example',
    nickname: 'pat',
    email: pat.email,
    email_verified: true,
  });
  expect(await provider.count('sessions')).toBe(1);

  // Back at the app, where every page needs a login, so a new one starts.
  await page.goto(`${baseURL}/logout`);
  await heading(page, 'Sign in');
  expect([new URL(page.url()).searchParams.get('client_id'), await provider.count('sessions')]).toEqual(['express', 0]);
});
