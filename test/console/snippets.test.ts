import { execFile } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PATH_WITH_CURL } from '../support/command.js';
import { startWithWeb } from '../support/people/clients.js';
import { factsOf, openShop } from '../support/people/console.js';
import { authorize, enterCode, logInWithPkce, pat, shop } from '../support/people/flows.js';
import { startProvider, temporaryFolder } from '../support/provider.js';

const snippetsOn = (page) => page.dom.querySelectorAll('details code').map((code) => code.text);
const headingsOn = (page) => page.dom.querySelectorAll('h2').map((heading) => heading.text);

async function addClient(provider, kind, values) {
  const page = await (await (await openShop(provider)).follow(`Add a ${kind} client`)).press('Save', values);
  return Object.assign(page, { dom: page.dom.querySelector(new URL(page.url).hash) });
}

test('a browser client gets a section, no secret, and settings for oidc-client-ts that log in', async () => {
  const provider = await startProvider();
  expect(headingsOn(await openShop(provider))).not.toContain('Single-page Apps');
  const card = await addClient(provider, 'browser', { returnUrls: 'https://spa.test/cb' });
  expect(headingsOn(await openShop(provider))).toContain('Single-page Apps');
  expect([factsOf(card, 'Issuer'), factsOf(card, 'Client Secret')]).toEqual([[provider.url], []]);
  const settings = Object.fromEntries([...snippetsOn(card)[0].matchAll(/(\w+): "(.*)"/g)].map((line) => line.slice(1)));
  const { authority, client_id, redirect_uri, scope } = settings;
  expect(authority).toBe(provider.url);
  expect(await logInWithPkce(provider, { scope }, { client: { client_id, redirect_uri } })).toHaveProperty('id_token');
});

test('a native client logs in on any port, and by the commands of its snippet', async () => {
  const provider = await startProvider();
  const card = await addClient(provider, 'native', { returnUrls: ['http://localhost', 'tool://back'] });
  const client = { client_id: factsOf(card, 'Client ID')[0], redirect_uri: 'http://localhost:8000' };
  expect(await logInWithPkce(provider, {}, { client })).toHaveProperty('refresh_token');

  const [commands, kubelogin] = snippetsOn(card);
  const run = async (command) =>
    JSON.parse((await promisify(execFile)('sh', ['-c', command], { env: { PATH: PATH_WITH_CURL } })).stdout);
  const [start, poll] = commands.split('\n\n');
  const { user_code, device_code } = await run(start);
  await (await enterCode(provider, user_code)).press('Allow');
  expect(await run(poll.replace('DEVICE_CODE', device_code))).toHaveProperty('id_token');

  expect(kubelogin).not.toContain('--grant-type');
  expect(snippetsOn(await addClient(provider, 'native'))[1]).toContain('--grant-type=device-code');
});

test.each([
  ['an EC key and no secret', ['ec', { namedCurve: 'P-256' }], { secret: undefined }],
  ['an Ed25519 key', ['ed25519'], { requirePrivateKeyJwt: true }],
  [
    'an RSA key and pushed requests',
    ['rsa', { modulusLength: 2048 }],
    { secret: undefined, requirePushedRequests: true },
  ],
  ['a secret and pushed requests', ['ed25519'], { requirePushedRequests: true }],
])('the server’s snippet logs in with %s', async (_what, keyType, settings) => {
  const { publicKey, privateKey } = generateKeyPairSync(...keyType);
  const provider = await startWithWeb({ jwks: publicKey.export({ format: 'jwk' }), ...settings });
  const page = await openShop(provider);
  expect(page.text.includes('this snippet sends none')).toBe(settings.requirePushedRequests === true);
  onTestFinished(() => vi.unstubAllEnvs());
  vi.stubEnv('CLIENT_PRIVATE_JWK', JSON.stringify(privateKey.export({ format: 'jwk' })));
  vi.stubEnv('CLIENT_SECRET', shop.client_secret);
  const file = join(temporaryFolder(), 'snippet.mjs');
  const { resolve } = createRequire(import.meta.url);
  const located = (_whole, name) => `from ${JSON.stringify(resolve(name))}`;
  writeFileSync(file, snippetsOn(page)[1].replace(/from "(.*)"/g, located));

  const { start, finish } = await import(file);
  const session = {};
  provider.now = Date.now();
  const { location } = await authorize(provider, String(await start(session)));
  expect(await finish(session, location)).toMatchObject({ email: pat.email });
});
