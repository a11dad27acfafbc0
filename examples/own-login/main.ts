// Starts a site that has its own users, Foyer in front of them, and a shop to log in to. Nothing is kept.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer as createHttpServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createServer } from 'foyer-login';
import { sampleSite } from '../site/app.js';
import { librarySite } from './app.js';
import { Members } from './members.js';
import { SITE_NAME } from './pages.js';

const people = [
  { id: 1001, name: 'Ada Reader', email: 'ada@example.test', password: 'quiet-reading-room' },
  { id: 1002, name: 'Ben Borrower', email: 'ben@example.test', password: 'three-weeks-overdue' },
] as const;

const random = (): string => randomBytes(32).toString('hex');

/** Foyer is at 127.0.0.1, so to a browser these are another site, as they may be in real life. */
async function listen(): Promise<[Server, string]> {
  const server = createHttpServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return [server, `http://localhost:${(server.address() as AddressInfo).port}`];
}

function writeSeed(path: string, shopUrl: string, secret: string, noticeSecret: string): string {
  const returnUrls = [`${shopUrl}/callback`, `${shopUrl}/implicit`];
  const clients = [
    { type: 'web', id: 'sample-site', secret, returnUrls, origins: [shopUrl], implicit: true },
    { type: 'device', id: 'sample-tv' },
  ];
  const notices = { url: `${shopUrl}/notices`, secret: noticeSecret };
  const applications = [{ name: 'Sample Shop', privacyUrl: `${shopUrl}/privacy`, notices, clients }];
  // Foyer knows the first member beforehand, so that she has an app in the App Console. Nobody uses this password.
  const [{ id, name, email }] = people;
  const users = [{ accountId: String(id), name, email, password: random() }];
  writeFileSync(
    path,
    JSON.stringify({ users, companies: [{ name: 'Sample Company', members: [email], applications }] }),
  );
  return path;
}

const stopped = new Promise((resolve) => {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
});
const folder = mkdtempSync(join(tmpdir(), 'foyer-own-login-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

const [[site, siteUrl], [shop, shopUrl]] = await Promise.all([listen(), listen()]);
const [adminKey, clientSecret] = [random(), random()];
const noticeSecret = `whsec_${randomBytes(32).toString('base64')}`;
const foyer = await createServer({
  loginUrl: `${siteUrl}/foyer/login`,
  logoutUrl: `${siteUrl}/sign-out`,
  accountUrl: `${siteUrl}/settings`,
  adminKey,
  brandName: SITE_NAME,
  brandColor: '#2c6640',
  seed: writeSeed(join(folder, 'seed.json'), shopUrl, clientSecret, noticeSecret),
  data: join(folder, 'data'),
  port: 0,
  logLevel: 'warn',
});

const members = new Members();
await Promise.all(people.map((person) => members.add(person)));
site.on('request', (await librarySite({ siteUrl, shopUrl, foyerUrl: foyer.url }, adminKey, members)).routing);
const client = { providerUrl: foyer.url, clientId: 'sample-site', clientSecret, noticeSecret, brandName: SITE_NAME };
shop.on('request', (await sampleSite({ siteUrl: shopUrl, ...client })).routing);

console.log(`
${SITE_NAME} keeps its own login, with Foyer in front. Open the shop and log in:

  Shop      ${shopUrl}
  Library   ${siteUrl}
  Foyer     ${foyer.url}

${people.map(({ email, password }) => `  Member    ${email}  ${password}`).join('\n')}

To log a TV in, run this in another terminal:

  node "${fileURLToPath(new URL('../tv/main.js', import.meta.url))}" ${foyer.url} sample-tv

Press Ctrl+C to stop. Nothing is kept.`);

await stopped;
for (const server of [site, shop]) server.close().closeAllConnections();
await foyer.close();
