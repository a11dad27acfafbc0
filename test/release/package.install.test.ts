// The one test that calls a package registry, as installing does. npm's cache serves what it can.
import { execFile } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { promisify } from 'node:util';
import { publint } from 'publint';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { click, sharedChromium, signInAs } from '../support/browser/chromium.js';
import { demo, ROOT } from '../support/command.js';

const TIMEOUT = 20 * 60_000;
const newPage = sharedChromium();
const scratch = mkdtempSync(join(tmpdir(), 'foyer-install-'));
const repository = join(scratch, 'repository');
const sources = { 'a local git URL': `git+file://${repository}` };
let packedFiles;

// `npm test` describes the checkout in these variables.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD|FOYER_)/.test(name),
  ),
);
Object.assign(env, {
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_allow_git: 'root',
  npm_config_better_sqlite3_local_prebuilds: scratch,
});

function run(cwd, command, ...args) {
  return promisify(execFile)(command, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}${error.stdout}`);
  });
}

/** better-sqlite3 looks here before it downloads or compiles, which would take minutes for each install. */
function offerBuiltSqlite() {
  const folder = join(ROOT, 'node_modules/better-sqlite3');
  // Where Node takes the prebuilt release, the other need not be built, and a compiler that fails costs no time.
  if (!existsSync(join(folder, 'build/Release/better_sqlite3.node'))) return Object.assign(env, { CC: 'false' });
  const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  return run(folder, 'tar', '-czf', join(scratch, name), 'build/Release/better_sqlite3.node');
}

beforeAll(async () => {
  // A copy, since packing builds, and other tests are using the checkout's build.
  cpSync(ROOT, repository, {
    recursive: true,
    filter: (path) => !/^(\.git|node_modules|dist|foyer-data)$/.test(relative(ROOT, path)),
  });
  const git = (...args) =>
    run(
      repository,
      'git',
      '-c',
      'user.name=Test',
      '-c',
      'user.email=test@example.test',
      '-c',
      'commit.gpgsign=false',
      ...args,
    );
  await git('init');
  await git('add', '.');
  await git('commit', '--no-verify', '-m', 'The working tree');

  symlinkSync(join(ROOT, 'node_modules'), join(repository, 'node_modules'));
  await run(repository, 'npm', 'pack', '--pack-destination', scratch);
  sources['the tarball'] = join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );
  packedFiles = (await run(scratch, 'tar', '-tzf', sources['the tarball'])).stdout.trim().split('\n');
  await offerBuiltSqlite();
}, TIMEOUT);
afterAll(() => rmSync(scratch, { recursive: true, force: true }), TIMEOUT);

const PROGRAM = `
import { createServer, type FoyerServer } from 'foyer-login';
import { createAdminClient, type User } from 'foyer-login/admin';
import { type Caller, protectApi } from 'foyer-login/api';
import { createLoginClient, type Profile } from 'foyer-login/client';
import { startTestProvider, type TestProvider } from 'foyer-login/testing';

const server: FoyerServer = await createServer({ port: 0, logLevel: 'silent' });
const provider: TestProvider = await startTestProvider();
const { access_token } = await provider.issueTokens({ clientId: 'test-web' });
const profile: Profile = await createLoginClient({ url: provider.url, clientId: 'test-web' }).readProfile(access_token);
const admin = createAdminClient({ url: provider.url, key: provider.adminKey });
const user: User = await admin.users.create({ accountId: 7n });
const caller: Caller | Response = await protectApi({ issuer: provider.url, resource: server.url }).check(new Request(server.url));
if (!(caller instanceof Response) || caller.status !== 401) throw new Error('A request with no token got in.');
console.log((await fetch(server.url + '/readyz')).status, profile.name, user.accountId);
await Promise.all([server.close(), provider.close()]);

export function mistakes(): void {
  // @ts-expect-error
  createServer({ port: 'any' });
  // @ts-expect-error
  createLoginClient({ url: provider.url });
  // @ts-expect-error
  provider.failNext('nowhere', {});
  // @ts-expect-error
  admin.loginRequests.accept('id', { name: 'No account id' });
}`;

const COMMON_JS_PROGRAM = `
import kit = require('foyer-login/testing');
// @ts-expect-error
export const mistake = () => kit.startTestProvider({ port: 'any' });
kit.startTestProvider().then((provider) => provider.close().then(() => console.log(provider.users[0]?.name)));`;

test.each(['the tarball', 'a local git URL'])(
  'installed from %s, the demo logs in, and the imports work with their types',
  { timeout: TIMEOUT },
  async (source) => {
    const project = mkdtempSync(join(scratch, 'project-'));
    writeFileSync(join(project, 'package.json'), '{ "private": true }');
    await run(project, 'npm', 'install', '--engine-strict', sources[source]);

    const { siteUrl, account } = await demo([], { npxIn: project });
    const page = await newPage();
    await page.goto(`${siteUrl}/login`);
    await signInAs(page, account);
    await click(page, 'Allow');
    await page.getByText('Demo Visitor').first().waitFor();
    expect(page.url()).toContain(siteUrl);

    writeFileSync(join(project, 'program.mts'), PROGRAM);
    writeFileSync(join(project, 'common.cts'), COMMON_JS_PROGRAM);
    await run(
      project,
      join(ROOT, 'node_modules/.bin/tsc'),
      '--strict',
      '--module',
      'node16',
      '--target',
      'es2022',
      'program.mts',
      'common.cts',
    );
    expect((await run(project, process.execPath, 'program.mjs')).stdout).toBe('200 Test User 7\n');
    expect((await run(project, process.execPath, 'common.cjs')).stdout).toBe('Test User\n');

    // As an install leaves it whose scripts were blocked, or that ran under another Node.
    for (const path of ['better-sqlite3/build', 'better-sqlite3-13'])
      rmSync(join(project, 'node_modules', path), { recursive: true, force: true });
    await expect(run(project, 'npx', '--no', 'foyer', 'serve', '--port', '0')).rejects.toThrow(
      /foyer: SQLite's driver is not ready .* run "npm install --include=optional[^\n]*\n$/,
    );
  },
);

test('publint has nothing to say, and the package holds only what runs and its types', async () => {
  const tarball = new Uint8Array(readFileSync(sources['the tarball'])).buffer;
  expect((await publint({ pack: { tarball }, level: 'suggestion' })).messages).toEqual([]);
  expect(
    packedFiles
      .filter(
        (path) =>
          !/^package\/dist\/(lib\/[^/]+|assets\/[^/]+|assets\/languages\/[\w-]+\.json|src\/.*\.d\.c?ts)$/.test(path),
      )
      .sort(),
  ).toEqual(['package/LICENSE', 'package/README.md', 'package/languages/en.json', 'package/package.json']);
});

test('every dependency is imported by what is shipped, and nothing else is', () => {
  const folder = join(repository, 'dist/lib');
  const code = readdirSync(folder)
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join('\n');
  const imported = [
    ...code.matchAll(/(?:^(?:import .*|\}) from |^import |import\()"((?:@[\w-]+\/)?[\w][\w.-]*)[/"]/gm),
  ].map(([, name]) => name);
  // Fastify's own, named so that an install takes a release that runs on Node 20.
  imported.push('light-my-request');
  const { name, dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect([...new Set(imported)].filter((other) => other !== name).sort()).toEqual(Object.keys(dependencies).sort());
});
