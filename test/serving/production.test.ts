import { readFileSync } from 'node:fs';
import { get as httpGet } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { flagOf, settingNames, settingTable } from '../../src/server/settings/settings.js';
import { ROOT, runFoyer } from '../support/command.js';
import { authorizePath, call, profile } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const bodyOf = (get, url, options) =>
  new Promise((resolve, reject) => get(url, options, (response) => resolve(text(response))).on('error', reject));

test('an idle connection outlasts the 600 s for which a load balancer may keep it', async () => {
  const { url } = await startProvider({ seed: null });
  const { headers } = await new Promise((resolve) => httpGet(`${url}/healthz`, (answer) => resolve(answer.resume())));
  expect(headers['keep-alive']).toBe('timeout=620');
});

test('no link is built from Host or a forwarded header', async () => {
  const provider = await startProvider({ publicUrl: 'https://login.test' });
  const headers = {
    host: 'evil.test',
    'x-forwarded-host': 'evil.test',
    'x-forwarded-proto': 'http',
    'x-forwarded-prefix': '/evil',
  };
  for (const path of ['/.well-known/openid-configuration', '/user/profile', authorizePath(), '/account']) {
    expect(await bodyOf(httpGet, provider.url + path, { headers })).not.toContain('evil');
  }
  const account = await bodyOf(httpGet, provider.url, { path: 'http://evil.test/account' });
  expect(Buffer.from(/request=([\w-]+)/.exec(account)[1], 'base64url').toString()).not.toContain('evil');
});

test('metrics are on a port of their own, and only when asked for', async () => {
  const provider = await startProvider({ metricsPort: 0 });
  await profile(provider, 'bad');
  expect([(await call(provider, '/metrics')).status, (await call(provider, '/readyz')).status]).toEqual([404, 200]);
  const metrics = await (await fetch(`http://127.0.0.1:${provider.server.metricsPort}/metrics`)).text();
  expect(metrics).toContain('foyer_requests_total{route="/user/profile",status="400",error="invalid_token"} 1');
  expect((await startProvider({ seed: null })).server.metricsPort).toBeUndefined();
});

test('the settings reference lists every setting, with its default, and no other', () => {
  const rows = [...read('docs/operators/settings.md').matchAll(/^\| `(--[\w-]+)` +\|([^|]*)\|/gm)];
  expect(rows.map(([, flag]) => flag).sort()).toEqual(settingNames.map(flagOf).sort());
  for (const name of settingNames.filter((name) => settingTable[name].fallback)) {
    expect(rows.find(([, flag]) => flag === flagOf(name))[2].trim()).toBe(`\`${settingTable[name].fallback}\``);
  }
});

test.each(['users', 'apps', 'scopes', 'keys', 'tokens', 'db'])(
  'each command under %s is in its help and in the docs',
  async (group) => {
    const { stdout } = await runFoyer([group, '--help']);
    const names = [...stdout.split('Commands:')[1].matchAll(/^ {2}([\w-]+)/gm)]
      .map(([, name]) => name)
      .filter((name) => name !== 'help');
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) expect(read('docs/operators/commands.md')).toContain(`\`${group} ${name}`);
  },
);
