// A site's login in a real browser. CHROMIUM_PATH may name the browser's executable.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { test } from 'node:test';
import { createLoginClient, type LoginError } from 'foyer-login/client';
import { startTestProvider } from 'foyer-login/testing';
import { chromium } from 'playwright-core';

/** The code under test: a site with one visitor at a time. */
async function startSite(providerUrl: string): Promise<{ url: string; server: Server }> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const credentials = { clientId: 'test-web', clientSecret: 'secret-for-tests-only' };
  const login = createLoginClient({ url: providerUrl, redirectUri: `${url}/callback`, ...credentials });
  let pending = '';

  async function greet(path: string): Promise<string> {
    const { tokens } = await login.finishLogin(path, pending);
    return `Hello, ${(await login.readProfile(tokens.accessToken)).name}`;
  }
  server.on('request', async ({ url: path = '' }, response) => {
    if (path === '/login') {
      const started = await login.startLogin();
      pending = started.pending;
      response.writeHead(302, { location: started.url }).end();
    } else {
      const text = await greet(path).catch((error: LoginError) => `Login failed: ${error.code}`);
      response.writeHead(200, { 'content-type': 'text/plain' }).end(text);
    }
  });
  return { url, server };
}

test('the site logs a user in, and says so when the provider is down', async (t) => {
  const provider = await startTestProvider();
  t.after(() => provider.close());
  const site = await startSite(provider.url);
  const browser = await chromium
    .launch({ executablePath: process.env.CHROMIUM_PATH })
    .finally(() => site.server.unref());
  t.after(() => browser.close());
  const page = await browser.newPage();

  async function enterPassword(): Promise<void> {
    await page.goto(`${site.url}/login`);
    await page.fill('[name=email]', 'test@example.test');
    await page.fill('[name=password]', 'password-for-tests-only');
    await page.getByRole('button', { name: 'Sign in' }).click();
  }

  await enterPassword();
  await page.getByRole('button', { name: 'Allow' }).click();
  await page.waitForURL(`${site.url}/callback?**`);
  assert.equal(await page.innerText('body'), 'Hello, Test User');

  await provider.failNext('token', { status: 503 });
  await enterPassword();
  await page.waitForURL(`${site.url}/callback?**`);
  assert.equal(await page.innerText('body'), 'Login failed: temporarily_unavailable');
});
