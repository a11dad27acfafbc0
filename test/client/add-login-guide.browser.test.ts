import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { click, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { consentIn } from '../support/browser/sdk-page.js';
import { startSite } from '../support/browser/site.js';
import { ROOT, serve, spawnNode } from '../support/command.js';
import { temporaryFolder } from '../support/provider.js';

const newPage = sharedChromium();
const sam = { email: 'sam@example.test', password: 'maple-canoe-violin-58' };
const read = (path) => readFileSync(join(ROOT, path), 'utf8');

/** Starts the guide's provider, and returns the guide's code with nothing changed but its two ports. */
async function follow(language, sitePort) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'seed.yaml'), read('examples/seed.yaml').replace(':3000', `:${sitePort}`));
  const provider = await serve(['--seed', join(folder, 'seed.yaml'), '--data', folder]);
  const [, code] = new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(read('docs/app-developers/add-login.md'));
  return code.replace(/\b3000\b/g, sitePort).replaceAll('http://127.0.0.1:4000', provider.url);
}

test("the guide's server logs in, and returns to the page where it began", async () => {
  const { server, port, url } = await startSite();
  const project = temporaryFolder();
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(ROOT, join(project, 'node_modules/foyer-login'));
  writeFileSync(join(project, 'site.mjs'), await follow('js', port));
  server.close();
  await spawnNode(join(project, 'site.mjs'), []).waitFor(/Listening/);

  const page = await newPage();
  await page.goto(`${url}/orders?page=2`);
  await signInAs(page, sam);
  await click(page, 'Allow');
  await page.getByText('Hello, Sam Example').waitFor();
  expect(page.url()).toBe(`${url}/orders?page=2`);
});

test("the guide's page logs in through the popup", async () => {
  const site = await startSite((_request, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end(html),
  );
  const html = await follow('html', site.port);
  const page = await newPage();
  await page.goto(site.url);
  const [popup] = await Promise.all([page.waitForEvent('popup'), click(page, 'Login with Foyer')]);
  await consentIn(popup, { user: sam });
  await expect.poll(() => page.getByRole('status').textContent()).toBe('Hello, Sam Example');
});
