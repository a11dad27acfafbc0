import { expect, test } from 'vitest';
import { inspectPostgres } from '../../src/store/postgres/inspect.js';
import { runFoyer } from '../support/command.js';
import { call, logIn, pat, robin, signUp } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';
import { queryPostgres, warningsAt } from '../support/servers/postgres.js';
import { newStorage } from '../support/servers/storage.js';

async function storageIn(encoding) {
  const storage = await newStorage('postgres');
  await queryPostgres(storage.serverUrl, `drop database ${storage.name}`);
  await queryPostgres(storage.serverUrl, `create database ${storage.name} encoding '${encoding}' template template0`);
  return storage;
}

/** A database, and the URL of a user who may do nothing in it yet. */
async function storageWithGuest() {
  const storage = await newStorage('postgres');
  const guest = `${storage.name}_guest`;
  await queryPostgres(storage.databaseUrl, `create role ${guest} login; revoke create on schema public from public`);
  return { storage, guest, guestUrl: storage.databaseUrl.replace('foyer@', `${guest}@`) };
}

const onPath = ({ databaseUrl }, searchPath) => `${databaseUrl}?options=-csearch_path=${searchPath}`;
const schemasWithTables = async (storage) =>
  (await storage.sql("select distinct schemaname from pg_tables where schemaname !~ '^(pg_|information)'")).map(
    ({ schemaname }) => schemaname,
  );

test('a LATIN1 database is refused with the remedy, and left empty', async () => {
  const storage = await storageIn('LATIN1');
  await expect(startProvider({ databaseUrl: storage.databaseUrl })).rejects.toThrow(/LATIN1.*ENCODING 'UTF8'/);
  expect(await inspectPostgres(storage.databaseUrl)).toMatchObject({ encoding: 'LATIN1' });
  expect(await storage.dump()).toEqual({});
});

test('a SQL_ASCII database, which converts nothing, keeps every name', async () => {
  const storage = await storageIn('SQL_ASCII');
  await signUp(await startProvider({ databaseUrl: storage.databaseUrl }), { ...robin, name: 'Łukasz' });
  expect(await storage.sql('select name from users where email = ?', robin.email)).toEqual([{ name: 'Łukasz' }]);
});

test('a role that cannot create tables serves a migrated database, and is told what any other needs', async () => {
  const { storage, guest, guestUrl } = await storageWithGuest();
  await expect(startProvider({ databaseUrl: guestUrl })).rejects.toThrow(/tables to make.*Start it once as a user/);

  const provider = await startProvider({ databaseUrl: storage.databaseUrl });
  await expect(inspectPostgres(guestUrl)).rejects.toThrow(/permission denied.*Grant this user SELECT/);
  await storage.sql(`grant select, insert, update, delete on all tables in schema public to ${guest}`);
  await provider.restart({ databaseUrl: guestUrl });
  expect(await logIn(provider)).toHaveProperty('access_token');
  expect((await call(provider, '/readyz')).status).toBe(200);
  expect(await inspectPostgres(guestUrl)).toMatchObject({ role: guest, canCreateTables: false });

  await storage.sql('update installation set format = 0');
  await expect(provider.restart({ databaseUrl: guestUrl })).rejects.toThrow(/Start it once as a user/);
});

test('a command with another search path says that it found nothing there, and makes nothing', async () => {
  const storage = await newStorage('postgres');
  await queryPostgres(storage.databaseUrl, 'create schema login; create schema other');
  const provider = await startProvider({ databaseUrl: onPath(storage, 'login') });
  const listUsers = (url) => runFoyer(['users', 'list', '--data', provider.data, '--database-url', url]);

  expect(await listUsers(storage.databaseUrl)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/no Foyer installation on the search path \("\$user", public\).*schema "login"/),
  });
  expect((await listUsers(onPath(storage, 'other,login'))).stdout).toContain(pat.email);
  expect(await schemasWithTables(storage)).toEqual(['login']);
  expect(await warningsAt(storage.databaseUrl)).toEqual([expect.stringMatching(/new installation.*schema "login"/)]);
});

test("an upgrade makes its tables in the installation's schema, though another comes first on the path", async () => {
  const storage = await newStorage('postgres');
  await queryPostgres(
    storage.databaseUrl,
    `create schema other; create table installation (id integer primary key, format integer, id_prefix text);
    insert into installation values (1, 0, 'amzn1')`,
  );
  await startProvider({ databaseUrl: onPath(storage, 'other,public') });
  expect(await schemasWithTables(storage)).toEqual(['public']);
});

test('an inspection reports the facts, and changes nothing', async () => {
  const storage = await newStorage('postgres');
  const before = Date.now();
  const facts = await inspectPostgres(storage.databaseUrl);
  expect(facts).toMatchObject({
    place: expect.stringMatching(/^127.0.0.1:\d+\/test_\w+$/),
    version: expect.stringMatching(/^\d+\.\d+$/),
    encoding: 'UTF8',
    usesTls: false,
    isPooled: false,
    isStandby: false,
    isReadOnly: false,
    canCreateTables: true,
    installation: undefined,
    installationsElsewhere: [],
  });
  expect([facts.now >= before, facts.now <= Date.now() + 1]).toEqual([true, true]);
  expect(await storage.dump()).toEqual({});

  await startProvider({ databaseUrl: storage.databaseUrl });
  const [{ format }] = await storage.sql('select format from installation');
  expect((await inspectPostgres(storage.databaseUrl)).installation).toEqual({ schema: 'public', format });
  await expect(inspectPostgres(`${storage.databaseUrl}_typo`)).rejects.toThrow(/does not exist.*Check --database-url/);
});
