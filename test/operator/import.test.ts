import { pbkdf2Sync } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashSync as argon2 } from '@node-rs/argon2';
import { hashSync as bcrypt } from 'bcryptjs';
import { expect, test } from 'vitest';
import { runFoyer } from '../support/command.js';
import { csvOf, importInto, linesOf } from '../support/importing.js';
import { authorize, logIn, openAs, pat, post, shop } from '../support/people/flows.js';
import { seedWith, startProvider, temporaryFolder } from '../support/provider.js';

// The ligature makes it differ from its normal form, which other systems did not use.
const password = 'my ﬁrst password';
const HASH = bcrypt(password, 4);

test('each kind of hash signs in and is upgraded, the account id reaches the API, and a second run adds nothing', async () => {
  const provider = await startProvider({ seed: seedWith(({ web }) => Object.assign(web, { operatorApi: true })) });
  const secrets = [
    { password },
    { password_hash: HASH.replace('$2b$', '$2y$') },
    { passwordHash: argon2(password, { algorithm: 1, memoryCost: 64 }) },
    { password: `pbkdf2_sha256$1000$salt$${pbkdf2Sync(password, 'salt', 1000, 32, 'sha256').toString('base64')}` },
  ];
  const users = secrets.map((secret, index) => ({ email: `User${index}@example.test`, id: 100 + index, ...secret }));
  const lines = users.map((user) => JSON.stringify(user)).join('\n');
  expect(await importInto(provider, lines, '--dry-run')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('4 to add'),
  });
  expect(await provider.count('users')).toBe(2);
  expect((await importInto(provider, lines)).stdout).toBe('4 added, 0 already there, 0 refused.\n');

  for (const { email, id } of users) {
    expect((await authorize(provider, {}, { user: { email, password: 'wrong' } })).status).toBe(400);
    await logIn(provider, {}, { user: { email, password } });
    const { access_token } = await logIn(provider, {}, { user: { email, password } });
    expect((await post(provider, '/auth/o2/introspect', { ...shop, token: access_token })).body.account_id).toBe(
      String(id),
    );
  }
  for (const { password_hash } of await provider.sql('select password_hash from users'))
    expect(password_hash).toMatch(/^\$argon2id\$v=19\$m=19456,/);
  expect(await importInto(provider, lines)).toMatchObject({
    code: 0,
    stdout: '0 added, 4 already there, 0 refused.\n',
  });
});

test('each bad row is named by line and cause, and the rest are added', async () => {
  const provider = await startProvider();
  const rows = [
    'email,name,account_id,password_hash,notes',
    `good@example.test,"Two\r\nLines",1,${HASH},`,
    `not an address,A,2,${HASH},`,
    '',
    'hash@example.test,B,3,hunter2,',
    `GOOD@example.test,C,4,${HASH},`,
    `id@example.test,D,1,${HASH},`,
    `${pat.email},E,6,${HASH},`,
    'short@example.test,F,7',
    `cost@example.test,G,8,${HASH.replace('$04$', '$31$')},`,
    `cells@example.test,H,9,${HASH},x,y`,
  ];
  const { code, stdout, stderr } = await importInto(provider, rows.join('\r\n'));
  expect([code, stdout]).toEqual([1, '1 added, 0 already there, 8 refused.\n']);
  const causes = {
    4: 'not like',
    6: 'not bcrypt',
    7: 'address of line 2',
    8: 'account id of line 2',
    9: 'Another account',
    10: 'cut short',
    11: 'cost',
    12: 'more cells',
  };
  for (const [line, cause] of Object.entries(causes)) expect(stderr).toMatch(new RegExp(`line ${line}: .*${cause}`));
  expect([stderr.includes('"notes" is ignored'), stderr.includes('hunter2')]).toEqual([true, false]);
  expect(await importInto(provider, `email,password\n"open@example.test,hunter2\n`)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/line 2 is never closed/),
  });
});

test('a password that many rows share is refused in all of them, and a fault of every row gets one message', async () => {
  const provider = await startProvider({ seed: null });
  const rows = Array.from({ length: 5 }, (_, index) => ({ email: `u${index}@example.test`, password: 'Welcome2026!' }));
  const all = await importInto(provider, csvOf(rows));
  expect([all.code, all.stdout]).toEqual([1, '0 added, 0 already there, 5 refused.\n']);
  expect(all.stderr.match(/^.*share its password/gm)).toEqual([expect.stringContaining('each of its 5 rows')]);
  const most = await importInto(provider, csvOf([...rows, { email: 'own@example.test', password }]));
  expect(most.stdout).toBe('1 added, 0 already there, 5 refused.\n');
  expect(most.stderr.match(/line \d(?=: 5 or more)/g)).toEqual([2, 3, 4, 5, 6].map((line) => `line ${line}`));
});

test('nothing is imported until a column that looks like a status is mapped or dismissed', async () => {
  const provider = await startProvider({ seed: null });
  const rows = Array.from({ length: 600 }, (_, index) => ({ email: `u${index}@example.test`, 'Customer ID': index }));
  const file = linesOf([...rows, { email: 'last@example.test', 'Customer ID': 'x', frozen_by_staff: true }]);
  expect(await importInto(provider, file)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /"frozen_by_staff" looks like a status.*--ignore 'frozen_by_staff'. Nothing was imported/,
    ),
  });
  expect(await provider.count('users')).toBe(0);
  await importInto(provider, file, '--map', 'frozen_by_staff=disabled', '--map', 'Customer ID=account_id');
  expect(await provider.count('users')).toBe(601);
  expect(await provider.sql('select external_id from users where disabled_at is not null')).toEqual([
    { external_id: 'x' },
  ]);
});

test('a stray quote and a taken account id lose nobody silently, and an inactive user stays out', async () => {
  const provider = await startProvider({ seed: null });
  const row = (name, id, rest) => `${name}@example.test,${id},${HASH},${rest}\n`;
  const header = 'email,id,hash,is_active,notes\n';
  const first = await importInto(
    provider,
    header + row('a', 1, 'false,') + row('b', 2, ',"vip') + row('c', 3, ',TV 55"'),
  );
  expect(first).toMatchObject({ code: 1, stderr: expect.stringMatching(/line 3: A quote .* line 4/) });
  expect(await provider.sql('select email from users where disabled_at is not null')).toEqual([
    { email: 'a@example.test' },
  ]);
  expect(await importInto(provider, header + row('other', 1, ','))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/line 2: .*has this account id/),
  });
});

test.each(['users.csv', 'users.jsonl', 'users.xlsx'])(
  'an export to %s round-trips, and no cell is a formula',
  async (name) => {
    const names = ['=cmd|calc', "'=quoted", '@home, "x"; y', '"Ace"', 'NULL', '="1"'];
    const seed = seedWith(({ seed }) =>
      seed.users.push(
        ...names.map((name, index) => ({ ...pat, name, email: `+${index}@example.test`, emailVerified: false })),
      ),
    );
    const [source, target] = [await startProvider({ seed }), await startProvider({ seed: null })];
    await source.sql('update users set disabled_at = 1 where email like ?', 'zoe%');
    await source.sql('update users set claims = ? where email like ?', '{"groups":["a"],"banned":true}', 'pat%');
    const exportOf = async (provider, as = name) => {
      const path = join(temporaryFolder(), as);
      await runFoyer(['users', 'export', path, ...provider.flags]);
      return readFileSync(path);
    };
    const exported = await exportOf(source);
    if (name.endsWith('csv')) expect(String(exported)).not.toMatch(/(^|\n|,)"?[=+@]/);
    if (name.endsWith('xlsx')) expect(exported.toString('latin1', 0, 2)).toBe('PK');
    expect((await importInto(target, exported)).stdout).toContain('8 added');
    expect(String(await exportOf(target, 'all.jsonl'))).toBe(String(await exportOf(source, 'all.jsonl')));
    expect((await target.sql('select name from users')).map((row) => row.name)).toEqual(expect.arrayContaining(names));
    expect((await importInto(source, exported)).stdout).toBe('0 added, 8 already there, 0 refused.\n');
    expect((await openAs(target, pat, '/account')).title).toBe('Your Account');
  },
);

test.each([['users.xls'], ['users.xlsx', '--format', 'csv']])(
  'no export to %s holds something else',
  async (name, ...flags) => {
    const provider = await startProvider({ seed: null });
    const path = join(temporaryFolder(), name);
    expect((await runFoyer(['users', 'export', path, ...flags, ...provider.flags])).stderr).toContain(
      'what its name says',
    );
    expect(existsSync(path)).toBe(false);
  },
);
