import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startSite } from '../support/browser/site.js';
import { ROOT, runFoyer, serve } from '../support/command.js';
import { authorizePath, call, logIn, pat, profile } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { EXAMPLE_SEED, temporaryFolder } from '../support/provider.js';

test('--version and --help', async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(await runFoyer(['--version'])).toMatchObject({ code: 0, stdout: `${version}\n` });
  expect(await runFoyer(['serve', '--version'])).toMatchObject({ code: 0, stdout: `${version}\n` });
  const { stdout } = await runFoyer(['serve', '--help']);
  for (const name of ['port', 'host', 'data', 'seed', 'public-url', 'database-url']) {
    expect(stdout).toContain(`--${name} `);
    expect(stdout).toContain(`FOYER_${name.toUpperCase().replace('-', '_')}`);
  }
});

test('it serves a login, logs JSON lines, and stops cleanly on SIGTERM', async () => {
  const data = temporaryFolder();
  const server = await serve(['--data', data, '--seed', EXAMPLE_SEED]);
  expect((await call(server, '/healthz')).status).toBe(200);
  expect((await profile(server, (await logIn(server)).access_token)).body.email).toBe(pat.email);

  const { code, stdout, stderr } = await server.stop();
  expect([code, stderr]).toEqual([0, '']);
  const lines = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines).toContainEqual(
    expect.objectContaining({ level: 'info', method: 'POST', route: '/auth/o2/token', status: 200 }),
  );
  expect(lines.at(-1).msg).toBe('Stopped');
  expect(readdirSync(data).sort()).toEqual(['foyer.db', 'master.key']);
});

test('a request under way at SIGTERM is finished', async () => {
  const server = await serve(['--data', temporaryFolder()]);
  const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
  socket.write(
    'POST /auth/o2/token HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nContent-Type: application/json\r\nContent-Length: 2\r\n\r\n',
  );
  await once(socket, 'data');
  const ended = server.stop();
  await server.waitFor(/Stopping/);
  socket.write('{}');
  expect(String(await once(socket, 'data'))).toContain('unsupported_grant_type');
  expect((await ended).code).toBe(0);
});

test('variables work like flags, a flag wins, and there is no default client', async () => {
  const env = { FOYER_DATA: temporaryFolder(), FOYER_BRAND_NAME: 'Lost', FOYER_LOG_FORMAT: 'Text', FOYER_SEED: '' };
  const server = await serve(['--brand-name', 'Harbor'], { env });
  const page = await new Visitor(server).open(authorizePath({ client_id: 'sample-site' }));
  expect(page.text).toMatch(/Harbor.*No client has this client_id/s);
  await server.waitFor(/INFO.*GET \/ap\/oa 400 unknownClient \d+ ms/);
  expect(readdirSync(env.FOYER_DATA)).toContain('foyer.db');
});

async function expectRefusal(args, message, env) {
  const cwd = temporaryFolder();
  const { code, stdout, stderr } = await runFoyer(['serve', ...args], { cwd, env: { FOYER_PORT: '0', ...env } });
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^foyer: [^\n]+\n$/);
  expect(stderr).toMatch(message);
  expect(stderr).not.toContain('hunter2');
  expect(readdirSync(cwd)).toEqual([]);
}

test('a port in use gets one line, and nothing is created', async () => {
  const { port } = await startSite();
  await expectRefusal(['--port', `${port}`], `Port ${port} on 127.0.0.1 is already in use`);
});

test.each([
  [['--port', 'eighty'], /--port \(FOYER_PORT\) cannot be "eighty"\. Use a whole number/],
  [['--public-url', 'login.example.com'], /--public-url.*https:\/\//],
  [['--database-url', 'mysql://root:hunter2@localhost/db'], /--database-url.*sqlite:PATH/],
  [['--public-url', 'http://login.example.com'], /plain HTTP.*--insecure-http allow/],
  [['--database-url', 'postgres://u:hunter2@127.0.0.1:1/db'], /Cannot reach PostgreSQL at 127.0.0.1:1\/db/],
  [['--tls-cert', EXAMPLE_SEED], /--tls-cert.*PEM/],
  [['--workers', '2', '--seed', 'missing.json'], /seed file missing/],
  [['--brand-color', 'red;}body{'], /--brand-color.*CSS colour/],
  [['--brand-logo', EXAMPLE_SEED], /--brand-logo.*PNG/],
  [['--trust-proxy', 'everyone'], /--trust-proxy.*CIDR/],
  [['--seed', 'missing.json'], /seed file missing\.json: it does not exist/],
  [['--data', EXAMPLE_SEED], /Cannot make the folder/],
  [['--masterkey=hunter2'], /unknown option '--masterkey' \(see --help\)/],
  [[], /FOYER_MASTER_KEY.*at least 32/, { FOYER_MASTER_KEY: 'hunter2' }],
])('%j gets one clear line', (args, message, env) => expectRefusal(args, message, env));

test('every request of a burst gets its own whole line in the log', async () => {
  const server = await serve(['--data', temporaryFolder()]);
  const burst = async () => {
    const socket = connect(new URL(server.url).port, '127.0.0.1');
    const request = (last) => `GET /user/profile HTTP/1.1\r\nHost: x\r\n${last ? 'Connection: close\r\n' : ''}\r\n`;
    socket.write(request().repeat(999) + request('last'));
    await once(socket.resume(), 'close');
  };
  await Promise.all(Array.from({ length: 12 }, burst));
  const lines = (await server.stop()).stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.filter(({ route }) => route === '/user/profile')).toHaveLength(12_000);
});
