import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSettings } from '../../src/server/settings/settings.js';
import { settingInVariables, variableWarnings } from '../../src/server/settings/variables.js';
import { runFoyer, serve } from '../support/command.js';
import { temporaryFolder } from '../support/provider.js';

const [KEY, NEW_KEY] = ['hunter2-', 'hunter3-'].map((word) => word.repeat(5));

function fileWith(content) {
  const path = join(temporaryFolder(), 'secret');
  writeFileSync(path, content);
  return path;
}

test('a misspelt variable is named once by the server, with workers too, and by a command', async () => {
  const env = { FOYER_DATA: temporaryFolder(), FOYER_SIGNUP: 'closed' };
  const warning = 'FOYER_SIGNUP is not a setting. Did you mean FOYER_SIGN_UP?';
  const { stdout } = await (await serve(['--workers', '2'], { env })).stop();
  expect(stdout.split('\n').filter((line) => line.includes(warning))).toEqual([expect.stringContaining('"warn"')]);
  expect(await runFoyer(['users', 'list', '--json'], { env })).toEqual({
    code: 0,
    stdout: '[]\n',
    stderr: `Warning: ${warning}\n`,
  });
});

test.each([
  ['foyer_sign_up', 'FOYER_SIGN_UP'],
  ['FOYER_MASTERKEY', 'FOYER_MASTER_KEY'],
  ['FOYER_MASTER_KEYFILE', 'FOYER_MASTER_KEY_FILE'],
  ['FOYER_MASTERKEY_FILE', 'FOYER_MASTER_KEY_FILE'],
  ['FOYER_TRUSTED_PROXIES', 'FOYER_TRUST_PROXY'],
  ['FOYER_DB_URL', 'FOYER_DATABASE_URL'],
  ['FOYER_DATA_DIR', 'FOYER_DATA'],
  ['FOYER_SMTP_HOST', 'FOYER_SMTP_URL'],
  ['FOYER_TLS_KEY_FILE', 'FOYER_TLS_KEY'],
  ['FOYER_BRAND_COLOUR', 'FOYER_BRAND_COLOR'],
])('%s is taken for %s', (typed, meant) => {
  expect(variableWarnings({ [typed]: 'hunter2' })).toEqual([`${typed} is not a setting. Did you mean ${meant}?`]);
});

test('a name that is like none gets no guess', () => {
  expect(variableWarnings({ FOYER_VERSION: '1', HOME: '/', FOYER_PORT: '80' })).toEqual([
    'FOYER_VERSION is not a setting. "foyer serve --help" lists them.',
  ]);
});

test('what Kubernetes sets for its Services is passed over in silence', async () => {
  const env = { FOYER_DATA: temporaryFolder() };
  for (const service of ['FOYER', 'FOYER_METRICS', 'FOYER_POSTGRES']) {
    Object.assign(env, {
      [`${service}_SERVICE_HOST`]: '127.0.0.5',
      [`${service}_SERVICE_PORT`]: '4000',
      [`${service}_SERVICE_PORT_HTTP`]: '4000',
      [`${service}_PORT`]: 'tcp://127.0.0.5:4000',
      [`${service}_PORT_4000_TCP`]: 'tcp://127.0.0.5:4000',
      [`${service}_PORT_4000_TCP_PROTO`]: 'tcp',
      [`${service}_PORT_4000_TCP_PORT`]: '4000',
      [`${service}_PORT_4000_TCP_ADDR`]: '127.0.0.5',
    });
  }
  expect(readSettings({ port: settingInVariables(env, 'port') }).port).toBe(4000);
  expect((await (await serve([], { env })).stop()).stdout).not.toMatch(/FOYER_|Metrics/);
});

test('secrets come from files, and no key is made beside them', async () => {
  const data = temporaryFolder();
  const env = {
    FOYER_DATA: data,
    FOYER_MASTER_KEY_FILE: fileWith(`\uFEFF${KEY}\r\n`),
    FOYER_DATABASE_URL_FILE: fileWith(`sqlite:${data}/named.db\n`),
    FOYER_SMTP_URL_FILE: fileWith('smtp://127.0.0.1:1\n'),
  };
  expect((await (await serve([], { env })).stop()).stdout).not.toMatch(/FOYER_|--smtp-url/);
  expect(readdirSync(data)).toEqual(['named.db']);
  const listWith = async (key) => (await runFoyer(['keys', 'list', '--master-key', key], { env })).code;
  expect(await listWith(KEY)).toBe(0);

  const change = await runFoyer(['keys', 'change-master'], {
    env: { ...env, FOYER_NEW_MASTER_KEY_FILE: fileWith(`${NEW_KEY}\n`) },
  });
  expect(change).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining('Put the new key in it') });
  expect([await listWith(KEY), await listWith(NEW_KEY)]).toEqual([1, 0]);
});

test.each([
  [() => ({ FOYER_MASTER_KEY_FILE: KEY }), /^Cannot read the file that FOYER_MASTER_KEY_FILE names: it does not exist/],
  [() => ({ FOYER_MASTER_KEY_FILE: fileWith('\n') }), /FOYER_MASTER_KEY_FILE names is empty/],
  [() => ({ FOYER_MASTER_KEY_FILE: fileWith(KEY), FOYER_MASTER_KEY: KEY }), /^Both .* Keep one/],
  [() => ({ FOYER_MASTER_KEY_FILE: `"${fileWith(KEY)}"` }), /quotes around it/],
])('a secret file that is of no use is refused (%#)', (variables, message) => {
  expect(() => settingInVariables(variables(), 'masterKey')).toThrow(message);
  expect(() => settingInVariables(variables(), 'masterKey')).not.toThrow(/hunter2/);
});

test.each([
  ['publicUrl', '"https://login.example.com"'],
  ['databaseUrl', "'postgres://u:hunter2@127.0.0.1/db'"],
  ['smtpUrl', '""'],
  ['signUp', '"closed"'],
  ['brandLogo', '"logo.png"'],
])('quotes that spoil %s are named', (name, text) => {
  expect(() => readSettings({ [name]: text })).toThrow(/quotes around it.*--env-file/);
  expect(() => readSettings({ [name]: text })).not.toThrow(/hunter2/);
});

test('quotes that leave a value usable get a warning, and a master key keeps them', () => {
  expect(variableWarnings({ FOYER_DATA: '"/data"', FOYER_MASTER_KEY: `"${KEY}"` })).toEqual([
    expect.stringMatching(/^FOYER_DATA .*quotes around it/),
    expect.stringMatching(/^FOYER_MASTER_KEY has quotes.*change-master/),
  ]);
  expect(readSettings({ masterKey: `"${KEY}"` }).masterKey).toBe(`"${KEY}"`);
});
