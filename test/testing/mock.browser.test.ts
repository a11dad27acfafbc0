import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { expectAccessible, sharedChromium } from '../support/browser/chromium.js';
import { mock, PATH_WITH_CURL, ROOT, runFoyer, serve } from '../support/command.js';
import { authorizePath, call, openAs, post, profile, robin, signUp, token, zoe } from '../support/people/flows.js';
import { EXAMPLE_SEED, temporaryFolder } from '../support/provider.js';

const newPage = sharedChromium();
const run = (command, args) => promisify(execFile)(command, args, { env: { PATH: PATH_WITH_CURL } });
const control = (server, name, body) => call(server, `/_mock/${name}`, { method: 'POST', body: JSON.stringify(body) });

test('the example in shell runs', async () => {
  const { stdout } = await run('sh', [join(ROOT, 'examples/testing/with-curl.sh'), (await mock()).url]);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => line.split(': ')[1]),
  ).toEqual(['Test User', 'invalid_token', 'temporarily_unavailable', 'Test User']);
});

test('devices, removal, the record and reset work over HTTP, and a mistake gets 400', async () => {
  const server = await mock();
  for (const [decision, status] of [
    ['deny-device', 400],
    ['approve-device', 200],
  ]) {
    const { device_code, user_code } = (
      await post(server, '/auth/o2/create/codepair', { client_id: 'test-device', scope: 'profile' })
    ).body;
    expect((await control(server, decision, { userCode: user_code })).status).toBe(200);
    expect((await token(server, { grant_type: 'device_code', device_code, user_code })).status).toBe(status);
  }
  const { access_token } = (await control(server, 'issue-tokens', { clientId: 'test-web' })).body;
  await control(server, 'remove-app', { clientId: 'test-web' });
  expect((await profile(server, access_token)).body.error).toBe('invalid_token');
  expect((await call(server, '/_mock/requests')).body).toHaveLength(5);
  expect((await control(server, 'reset')).status).toBe(200);
  expect((await call(server, '/_mock/requests')).body).toEqual([]);
  expect(await control(server, 'issue-tokens', { clientId: 'test-web', scope: 'nonsense' })).toMatchObject({
    status: 400,
  });
  expect((await control(server, 'fail-next', { endpoint: 'token' })).body.error_description).toContain('Give status');
});

test('every described control exists, no web page can call it, and foyer serve has none', async () => {
  const env = { FOYER_MOCK: 'true', FOYER_TEST_KIT: 'true', NODE_ENV: 'test' };
  const [server, real] = await Promise.all([
    mock(),
    serve(['--data', temporaryFolder(), '--seed', EXAMPLE_SEED], { env }),
  ]);
  const { paths } = (await call(server, '/_mock/openapi.json')).body;
  expect(
    paths['/_mock/fail-next'].post.requestBody.content['application/json'].schema.properties.endpoint.enum,
  ).toContain('token');
  for (const [path, operations] of Object.entries(paths)) {
    const method = Object.keys(operations)[0].toUpperCase();
    expect([200, 400]).toContain((await call(server, path, { method })).status);
    for (const header of ['Origin: http://localhost:3000', 'Sec-Fetch-Site: cross-site', 'Host: rebound'])
      expect((await run('curl', ['-sS', '-X', method, '-H', header, server.url + path])).stdout).toContain(
        'Web pages cannot',
      );
    expect((await call(real, path, { method })).status).toBe(404);
  }
  expect((await call(real, '/ap/pick', { method: 'POST' })).status).toBe(404);
  expect(await (await fetch(real.url + authorizePath())).text()).not.toMatch(/test server|Pick a test user/);
  expect((await runFoyer(['serve', '--help'])).stdout).not.toMatch(/mock|clock|test/i);
  expect((await runFoyer(['serve', '--mock'])).code).toBe(1);
});

test('it opens no data folder, whatever the variables say, and writes no mail', async () => {
  const folder = temporaryFolder();
  const env = { FOYER_DATA: folder, FOYER_DATABASE_URL: `sqlite:${folder}/real.db`, FOYER_HOST: '0.0.0.0' };
  const server = await mock(['--seed', EXAMPLE_SEED], { env, cwd: folder });
  await signUp(server, robin, authorizePath());
  expect((await openAs(server, robin, '/account')).title).toBe('Your Account');
  expect([(await server.stop()).code, readdirSync(folder)]).toEqual([0, []]);
  expect((await runFoyer(['mock', '--data', folder])).code).toBe(1);
});

test('a seeded user signs in with one click, under a banner', async () => {
  const server = await mock(['--seed', EXAMPLE_SEED]);
  const page = await newPage();
  await page.goto(server.url + authorizePath());
  await page.getByText('This is a test server').waitFor();
  await expectAccessible(page);
  await page.getByRole('button', { name: zoe.email }).click();
  await page.getByRole('button', { name: 'Allow' }).waitFor();
  expect(await page.innerText('main')).toContain(zoe.email);
  expect(await page.innerText('aside')).toContain('test server');
});
