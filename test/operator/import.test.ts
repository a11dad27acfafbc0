import { pbkdf2Sync } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashSync as argon2 } from '@node-rs/argon2';
import { hashSync as bcrypt } from 'bcryptjs';
import { expect, test } from 'vitest';
import { checkRow } from '../../src/operator/transfer/check-row.js';
import { readRows } from '../../src/operator/transfer/read-rows.js';
import { encodingOf } from '../../src/operator/transfer/text-stream.js';
import { fileAt } from '../../src/platform/files/given-file.js';
import { runFoyer } from '../support/command.js';
import { authorize, logIn, openAs, pat, post, shop } from '../support/people/flows.js';
import { seedWith, startProvider, temporaryFolder } from '../support/provider.js';

// The ligature makes it differ from its normal form, which other systems did not use.
const password = 'my ﬁrst password';
const HASH = bcrypt(password, 4);

function fileOf(content, name = 'users.csv') {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content);
  return path;
}

const importInto = (provider, content, ...flags) =>
  runFoyer(['users', 'import', fileOf(content), ...flags, ...provider.flags]);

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
    `good@example.test,"Two\r\nLines",1,${HASH}`,
    `not an address,A,2,${HASH}`,
    '',
    'hash@example.test,B,3,hunter2',
    `GOOD@example.test,C,4,${HASH}`,
    `id@example.test,D,1,${HASH}`,
    `${pat.email},E,6,${HASH}`,
    'none@example.test,F,7,',
    `cost@example.test,G,8,${HASH.replace('$04$', '$31$')}`,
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
    10: 'neither',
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

test.each([
  'NULL',
  '\\N',
  '-',
  `!${'Xk3f'.repeat(10)}`,
  `$P$B${'a1'.repeat(14)}`,
  'd4'.repeat(16),
  `{SSHA}${'Qk'.repeat(16)}`,
])('%s in the password column never becomes a password', (password) =>
  expect(checkRow({ line: 2, cells: { email: 'a@example.test', password } })).toMatch(/neither|not bcrypt/),
);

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

test('one chance match does not make a Windows-1252 file UTF-8', async () => {
  expect(await encodingOf(fileAt(fileOf(Buffer.from('JOS\xc9\x92S\nM\xfcller\n', 'latin1'))))).toBe('windows-1252');
});

const csv = `email,name,postal_code,password_hash\nzoe@example.test,Zoë Šimek,02134,${HASH}\n`;

test.each(
  Object.entries({
    'a BOM and CRLF': `\uFEFF${csv.replaceAll('\n', '\r\n')}`,
    'UTF-16 with tabs': Buffer.from(`\uFEFF${csv.replaceAll(',', '\t')}`, 'utf16le'),
    'Windows-1252 with semicolons': Buffer.from(csv.replaceAll(',', ';').replace('Š', '\x8a'), 'latin1'),
    'a whole number written with a point': csv.replace('02134', '02134.0'),
    'a title, empty rows and another header case': `Our "users, 2026;;\n\n E-Mail ,NAME,Zip Code,Password Hash\n,,,\n${csv.split('\n')[1]}\n\n`,
  }),
)('CSV with %s reads like the clean form', async (_name, content) => {
  const file = fileAt(fileOf(content));
  const users = [];
  for await (const row of readRows(file, await encodingOf(file), expect.unreachable)) users.push(checkRow(row));
  expect(users).toMatchObject([
    { email: 'zoe@example.test', name: 'Zoë Šimek', postalCode: '02134', passwordHash: HASH },
  ]);
});

test.each(['users.csv', 'users.jsonl'])('an export to %s round-trips, and no cell is a formula', async (name) => {
  const names = ['=cmd|calc', "'=quoted", '@home, "x"; y'];
  const seed = seedWith(({ seed }) =>
    seed.users.push(
      ...names.map((name, index) => ({ ...pat, name, email: `+${index}@example.test`, emailVerified: false })),
    ),
  );
  const [source, target] = [await startProvider({ seed }), await startProvider({ seed: null })];
  await source.sql('update users set disabled_at = 1 where email like ?', 'zoe%');
  const exportOf = async (provider) => {
    const path = join(temporaryFolder(), name);
    await runFoyer(['users', 'export', path, ...provider.flags]);
    return readFileSync(path, 'utf8');
  };
  const exported = await exportOf(source);
  if (name.endsWith('csv')) expect(exported).not.toMatch(/(^|\n|,)"?[=+@]/);
  expect((await importInto(target, exported)).stdout).toContain('5 added');
  expect(await exportOf(target)).toBe(exported);
  expect((await target.sql('select name from users')).map((row) => row.name)).toEqual(expect.arrayContaining(names));
  expect((await importInto(source, exported)).stdout).toContain('5 already there');
  expect((await openAs(target, pat, '/account')).title).toBe('Your Account');
});
