import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generate } from 'selfsigned';
import { afterAll, afterEach, beforeAll, expect, inject, test, vi } from 'vitest';
import { startPostgres } from '../../scripts/postgres-server.js';
import { readSettings } from '../../src/server/settings/settings.js';
import { inspectPostgres } from '../../src/store/postgres/inspect.js';
import { parsePostgresUrl } from '../../src/store/postgres/url.js';
import { logIn } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';
import { queryPostgres, warningsAt } from '../support/servers/postgres.js';

const PASSWORD = 'hunter2 %/@';
const folder = mkdtempSync(join(tmpdir(), 'foyer-test-'));
let postgres;

const certificate = (value, extension, ca) =>
  generate([{ name: 'commonName', value }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [extension],
    ca: ca && { key: ca.private, cert: ca.cert },
  });

beforeAll(async () => {
  const [ours, other] = await Promise.all(
    ['Ours', 'Other'].map((name) => certificate(name, { name: 'basicConstraints', cA: true })),
  );
  const named = (value) => certificate(value, { name: 'subjectAltName', altNames: [{ type: 2, value }] }, ours);
  const [server, client] = [await named('localhost'), await named('holder')];
  const pems = { ours: ours.cert, other: other.cert, client: client.cert, key: client.private, empty: '' };
  for (const [name, pem] of Object.entries(pems)) writeFileSync(join(folder, name), pem);
  postgres = await startPostgres({
    files: {
      'server.crt': server.cert,
      'server.key': server.private,
      'root.crt': ours.cert,
      'postgresql.auto.conf': "ssl = on\nssl_ca_file = 'root.crt'",
      'pg_hba.conf': [
        'local all all trust',
        'host all foyer all trust',
        'hostssl all scram all scram-sha-256',
        'hostssl all clear all password',
        'hostssl all holder all cert',
      ].join('\n'),
    },
  });
  const roles = ['scram', 'clear', 'holder'].map((role) => `create role ${role} login password '${PASSWORD}';`);
  await queryPostgres(postgres.url, roles.join(''));
});
afterAll(() => postgres?.remove().then(() => rmSync(folder, { recursive: true })));
afterEach(() => vi.unstubAllEnvs());

/** The certificate names localhost, and not 127.0.0.1. */
function urlOf(text) {
  const [, user = 'foyer', host, query] = /^(?:(\w+)@)?([^?]+)\??(.*)$/.exec(text);
  const parameters = query.replaceAll('./', `${folder}/`);
  return `postgres://${user}:${encodeURIComponent(PASSWORD)}@${host}:${postgres.port}/postgres?${parameters}`;
}

const UNVERIFIED = /server is not verified.*verify-full/;
const NAME_UNVERIFIED = /name is not verified.*verify-full/;

test.each([
  ['localhost', false, undefined],
  ['localhost?sslmode=disable&sslrootcert=./missing', false, undefined],
  ['localhost?ssl=0', false, undefined],
  ['localhost?sslmode=allow', false, /not encrypted/],
  ['scram@localhost', true, UNVERIFIED],
  ['localhost?sslmode=prefer', true, UNVERIFIED],
  ['localhost?sslmode=require', true, UNVERIFIED],
  ['localhost?sslmode=Require&uselibpqcompat=true', true, UNVERIFIED],
  ['localhost?sslmode=no-verify&sslrootcert=./other', true, UNVERIFIED],
  ['127.0.0.1?sslmode=require&sslrootcert=./ours', true, NAME_UNVERIFIED],
  ['127.0.0.1?sslmode=verify-ca&sslrootcert=./ours', true, NAME_UNVERIFIED],
  ['localhost?sslmode=verify-full&sslrootcert=./ours', true, undefined],
  ['localhost?sslrootcert=./ours', true, undefined],
  ['localhost?ssl=0&sslrootcert=./ours', true, undefined],
  ['holder@localhost?sslrootcert=./ours&sslcert=./client&sslkey=./key', true, undefined],
  ['scram@localhost?sslmode=require&channel_binding=require', true, undefined],
  ['scram@localhost?channel_binding=require', true, undefined],
  ['clear@localhost?sslmode=require&channel_binding=prefer', true, UNVERIFIED],
])('%s connects, with TLS: %s', async (text, usesTls, warning) => {
  expect(await inspectPostgres(urlOf(text))).toMatchObject({ usesTls, isVerified: usesTls && !warning });
  expect(await warningsAt(urlOf(text))).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test.each([
  ['localhost?sslmode=verify-full', /certificate.*as sslrootcert/],
  ['localhost?sslmode=verify-ca', /certificate.*as sslrootcert/],
  ['localhost?sslmode=verifyfull', /certificate.*as sslrootcert/],
  ['localhost?ssl=true', /certificate.*as sslrootcert/],
  ['localhost?sslrootcert=system', /certificate.*as sslrootcert/],
  ['localhost?sslmode=require&sslrootcert=./other', /certificate.*as sslrootcert/],
  ['localhost?sslmode=prefer&sslrootcert=./other', /certificate.*as sslrootcert/],
  ['127.0.0.1?sslmode=verify-full&sslrootcert=./ours', /Use a host name that its certificate has/],
  ['localhost?sslmode=require&sslrootcert=system', /needs sslmode=verify-full/],
  ['localhost?sslrootcert=./missing', /sslrootcert file .* does not exist/],
  ['localhost?sslrootcert=./empty', /PEM format/],
  ['scram@localhost?sslmode=disable', /no encryption.*Check sslmode/],
  ['localhost?sslmode=require&channel_binding=require', /did not sign in with channel binding.*scram-sha-256/],
  ['clear@localhost?sslmode=require&channel_binding=require', /did not sign in with channel binding/],
  ['scram@localhost?sslmode=disable&channel_binding=require', /needs TLS/],
  ['localhost?channel_binding=yes', /Use require, prefer or disable/],
  ['scram@localhost?password=hunter2', /password authentication failed.*Check the user and password/],
])('%s is refused, with the remedy', async (text, message) => {
  const error = await warningsAt(urlOf(text)).catch((thrown) => thrown);
  expect(error).toMatchObject({ name: 'SetupError', message: expect.stringMatching(message) });
  expect(error.message).not.toContain('hunter2');
});

test("sslrootcert=system trusts the system's authorities, and checks the name", async () => {
  vi.stubEnv('SSL_CERT_FILE', join(folder, 'ours'));
  expect(await inspectPostgres(urlOf('localhost?sslrootcert=system'))).toMatchObject({ isVerified: true });
  await expect(inspectPostgres(urlOf('127.0.0.1?sslrootcert=system'))).rejects.toThrow(/host name/);
});

test('PGSSLMODE counts where the URL says nothing', async () => {
  vi.stubEnv('PGSSLMODE', 'require');
  expect(await warningsAt(urlOf('localhost'))).toEqual([expect.stringMatching(UNVERIFIED)]);
  expect(await warningsAt(urlOf('localhost?sslmode=disable'))).toEqual([]);
});

test('a server without TLS is taken by prefer, with a warning, and refused by require', async () => {
  const url = inject('postgresUrl');
  expect(await warningsAt(`${url}?sslmode=prefer`)).toEqual([expect.stringMatching(/not encrypted/)]);
  await expect(warningsAt(`${url}?sslmode=require`)).rejects.toThrow(/does not support SSL.*Turn on ssl/);
});

test('with sslmode=require and a private authority, the start warns and a user logs in over TLS', async () => {
  await queryPostgres(postgres.url, 'create database encrypted');
  const provider = await startProvider({
    databaseUrl: urlOf('localhost?sslmode=require').replace('/postgres?', '/encrypted?'),
  });
  expect(await logIn(provider)).toHaveProperty('access_token');
  expect(provider.logs.join('')).toMatch(UNVERIFIED);
  const sessions = "select distinct ssl from pg_stat_ssl join pg_stat_activity using (pid) where datname = 'encrypted'";
  expect(await queryPostgres(postgres.url, sessions)).toEqual([{ ssl: true }]);
});

test("a socket's folder may be given as a parameter or as the host, and needs no TLS", async () => {
  await queryPostgres(postgres.url, 'create database near');
  const databaseUrl = `postgresql://foyer:p@/near?host=${postgres.folder}&port=${postgres.port}`;
  expect(await logIn(await startProvider({ databaseUrl }))).toHaveProperty('access_token');

  const asHost = urlOf(`${encodeURIComponent(postgres.folder)}?sslmode=require`);
  expect(await inspectPostgres(asHost)).toMatchObject({ usesSocket: true, usesTls: false });
  expect(await warningsAt(asHost)).toEqual([]);
  await expect(warningsAt(`postgres:///near?host=${folder}`)).rejects.toThrow(/unix_socket_directories/);
});

test.each([
  ['postgres://u:p@one,two:6432/db', ['one 5432', 'two 6432']],
  ['postgres://u:p,@q@[::1]:1,[::2]/db', ['::1 1', '::2 5432']],
  ['postgres:///db?host=one,/run/postgresql&port=7', ['one 7', '/run/postgresql 7']],
  ['POSTGRESQL://ignored:9/db?host=one', ['one 9']],
])('%s names its servers', (url, servers) => {
  vi.stubEnv('PGPORT', '');
  expect(parsePostgresUrl(url).servers.map(({ host, port }) => `${host} ${port}`)).toEqual(servers);
});

test('a password that was not percent-encoded is blamed, and never shown', async () => {
  expect(() => readSettings({ databaseUrl: 'postgres://u:hun/ter2@localhost/db' })).toThrow(/percent-encoded/);
  await expect(warningsAt(`postgres://u:hun@localhost:${postgres.port}/ter2@db`)).rejects.toThrow(
    /^--database-url is not valid\D*percent-encoded.$/,
  );
  // This one is also a valid URL of a server on port 1.
  await expect(warningsAt('postgres://localhost:1?user=ter2@127.0.0.1/db')).rejects.toThrow(
    /^Cannot reach PostgreSQL. Check --database-url\D*%40.$/,
  );
});

test.each([
  'postgres://localhost:1234?x=y@127.0.0.1/db',
  'postgres://localhost:1234/ab?x=y@127.0.0.1/db',
  'postgres://localhost:1234/ab@127.0.0.1/db',
  'postgres://localhost:1234#ab@127.0.0.1/db',
  'postgres://u:pa@localhost?x=y@127.0.0.1/db',
  'postgres://u:pa@localhost/word@127.0.0.1/db?user=a@b',
])('%s is refused as a setting', (databaseUrl) => {
  expect(() => readSettings({ databaseUrl })).toThrow(/^(?!.*(localhost|1234)).*password percent-encoded/);
});

test("an @ works in a query's value, and as %40 in a database's name", async () => {
  await queryPostgres(postgres.url, 'create database "a@b"');
  const server = `127.0.0.1:${postgres.port}`;
  for (const databaseUrl of [
    `postgres://${server}/postgres?user=foyer&password=a@b/c`,
    `postgres://foyer:p@${server}/postgres?application_name=a@b&other=c@d`,
    `postgres://foyer:p@${server}/a%40b`,
  ])
    expect(await inspectPostgres(readSettings({ databaseUrl }).databaseUrl.postgres)).toMatchObject({ role: 'foyer' });
});
