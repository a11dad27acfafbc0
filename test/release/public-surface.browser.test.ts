import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'foyer-login';
import { createAdminClient } from 'foyer-login/admin';
import { protectApi } from 'foyer-login/api';
import { createLoginClient } from 'foyer-login/client';
import { expect, test } from 'vitest';
import { errorTable } from '../../src/oauth/error-table.js';
import { addAdminKey } from '../../src/operator/doors/admin-keys.js';
import { sharedChromium } from '../support/browser/chromium.js';
import { mock, ROOT, runFoyer } from '../support/command.js';
import { startKit } from '../support/kit.js';
import { seedWithApis } from '../support/people/apis.js';
import { call, logIn } from '../support/people/flows.js';
import { startProvider, temporaryFolder } from '../support/provider.js';
import { routesOfServer } from '../support/routes.js';

const newPage = sharedChromium();
const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const promised = (kind) =>
  read('test/release/public-surface.txt')
    .split('\n')
    .filter((line) => line.startsWith(`${kind} `))
    .map((line) => line.slice(kind.length + 1));

function expectPromised(kind, found) {
  expect(
    promised(kind).filter((name) => !found.includes(name)),
    'These were promised, and are gone',
  ).toEqual([]);
  expect(
    found.filter((name) => !promised(kind).includes(name)).map((name) => `${kind} ${name}`),
    'These are new. Hide them, or promise them in public-surface.txt',
  ).toEqual([]);
}

test('exports', async () => {
  const entries = {
    'foyer-login': '',
    'foyer-login/admin': 'admin/',
    'foyer-login/api': 'api/',
    'foyer-login/client': 'client/',
    'foyer-login/testing': 'testing/',
  };
  const [values, types] = [[], []];
  for (const [entry, folder] of Object.entries(entries)) {
    const names = Object.keys(await import(entry));
    const declared = [
      ...read(`dist/src/${folder}index.d.ts`).matchAll(/^export (?:type )?(?:\{([^}]*)\}|interface (\w+))/gm),
    ].flatMap(([, list, one]) => (list ?? one).match(/\b(?!type\b)\w+/g));
    values.push(...names.map((name) => `${entry} ${name}`));
    types.push(...declared.filter((name) => !names.includes(name)).map((name) => `${entry} ${name}`));
  }
  expectPromised('export', values);
  expectPromised('type', types);
});

test('members of what the exports and the browser SDK give', async () => {
  const [provider, page] = [await startKit(), await newPage()];
  const server = await createServer({ port: 0, data: temporaryFolder(), logLevel: 'silent' });
  await server.close();
  await page.goto(`${provider.url}/healthz`);
  await page.addScriptTag({ url: provider.endpoints.sdk });
  const admin = createAdminClient({ url: provider.url, key: provider.adminKey });
  const members = {
    admin: Object.entries(admin).flatMap(([group, calls]) => Object.keys(calls).map((name) => `${group}.${name}`)),
    api: Object.keys(protectApi({ issuer: provider.url, resource: provider.url })),
    server: Object.keys(server),
    client: Object.keys(createLoginClient({ url: provider.url, clientId: 'any' })),
    provider: Object.keys(provider),
    'provider.clock': Object.keys(provider.clock),
    'provider.endpoints': Object.keys(provider.endpoints),
    'foyer.Login': await page.evaluate(() => Object.keys(foyer.Login)),
    window: await page.evaluate(() =>
      ['foyer', 'amazon'].filter((name) => window[name]?.Login).map((name) => `${name}.Login`),
    ),
    customElements: await page.evaluate(() => ['foyer-login-button'].filter((name) => customElements.get(name))),
  };
  expectPromised(
    'member',
    Object.entries(members).flatMap(([owner, names]) => names.map((name) => `${owner}.${name}`)),
  );
});

test('commands, flags and variables', async () => {
  const found = { command: [], flag: [], variable: [] };
  async function explore(words) {
    const { stdout } = await runFoyer([...words, '--help']);
    const section = (title) => stdout.split(`\n${title}:\n`)[1]?.split('\n\n')[0] ?? '';
    const name = ['foyer', ...words].join(' ');
    found.command.push(/^Usage: (.*)/.exec(stdout)[1].replace(/ \[(options|command)\]/g, ''));
    found.flag.push(
      ...[...section('Options').matchAll(/^ {2}(?:-\w, )?(--(?!help\s)[\w-]+)/gm)].map(([, flag]) => `${name} ${flag}`),
    );
    found.variable.push(...(stdout.match(/FOYER_\w+/g) ?? []));
    for (const [, word] of section('Commands').matchAll(/^ {2}(?!help)([\w-]+)/gm)) await explore([...words, word]);
  }
  await explore([]);
  for (const [kind, names] of Object.entries(found)) expectPromised(kind, [...new Set(names)]);
});

test('routes', async () => {
  const { endpoints, adminEndpoints, pages } = await routesOfServer();
  const server = await mock();
  for (const endpoint of endpoints.filter((name) => name.includes('/o2/'))) {
    const [method, path] = endpoint.replace('/o2/', '/O2/').split(' ');
    if ((await call(server, path, { method })).status !== 404) endpoints.push(`${method} ${path}`);
  }
  // Only `foyer doctor` can ask its own endpoint, or read the answer.
  expectPromised('endpoint', [...endpoints.filter((name) => name !== 'GET /auth/doctor'), ...adminEndpoints]);
  // The other pages are steps that a browser is led through, and may change.
  expectPromised(
    'page',
    pages.filter((page) => promised('page').includes(page)),
  );

  const { paths } = (await call(server, '/_mock/openapi.json')).body;
  expectPromised(
    'control',
    Object.entries(paths).map(([path, operations]) => `${Object.keys(operations)[0].toUpperCase()} ${path}`),
  );
});

test('grants, scopes, error codes, metrics and the fields of --json', async () => {
  const provider = await startProvider({ metricsPort: 0, seed: seedWithApis() });
  await logIn(provider);
  const { body } = await call(provider, '/.well-known/openid-configuration');
  expectPromised('grant', body.grant_types_supported);
  expectPromised('scope', body.scopes_supported);
  expectPromised('error', Object.keys(errorTable));
  const metrics = await (await fetch(`http://127.0.0.1:${provider.server.metricsPort}/metrics`)).text();
  expectPromised('metric', metrics.match(/(?<=^# TYPE )foyer_\w+/gm));

  await addAdminKey(provider.server.deps, { name: 'listed', rights: ['audit:read'] });
  const fields = [];
  for (const command of promised('flag').flatMap((flag) => /^foyer (.*) --json$/.exec(flag)?.[1] ?? [])) {
    const env = { FOYER_PUBLIC_URL: provider.url };
    const [row] = JSON.parse((await runFoyer([...command.split(' '), '--json', ...provider.flags], { env })).stdout);
    fields.push(...Object.keys(row).map((field) => `foyer ${command} ${field}`));
  }
  expectPromised('field', fields);
});
