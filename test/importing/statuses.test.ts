import { expect, test } from 'vitest';
import { csvOf, HASH, linesOf, read } from '../support/importing.js';

const email = 'ida@example.test';
const withColumn = (heading, ...values) =>
  csvOf(values.map((value, index) => ({ email: `${index}${email}`, hash: HASH, [heading]: value })));

test.each([
  ['blocked', ['TRUE', '1', 'yes', 'x', 'blocked'], ['false', '0', '', 'NULL', '\\N', 'active']],
  ['Is Banned?', ['Y', '✓'], ['N', '-']],
  ['account_locked', ['t'], ['f']],
  ['suspendedAt', ['2024-01-02T03:04:05Z', '1700000000', '3/4/2024', '4 Mar 2024'], ['', '0000-00-00 00:00:00']],
  ['deleted_at', ['2024-01-02 03:04:05'], ['null']],
  ['spam', ['1'], ['0']],
  [
    'banned_until',
    ['2026-06-15', '2030-01-01 00:00:00+00', 'infinity', '1/2/2030', '4102444800000'],
    ['2026-06-14', '13/1/2026', '1700000000', ''],
  ],
  ['Status', ['Banned', 'SUSPENDED', 'locked out', 'inactive'], ['Active', 'confirmed', '']],
  ['is_active', ['0', 'no', 'inactive'], ['1', '']],
])('%s is read as a ban', async (heading, barred, free) => {
  const { users, asked } = await read(withColumn(heading, ...barred, ...free));
  expect([asked, users.map(({ disabled }) => disabled)]).toEqual([
    '',
    [...barred.map(() => true), ...free.map(() => false)],
  ]);
});

test.each([
  ['email_verified', ['true', '1'], ['', 'NULL', 'false']],
  ['Confirmed', ['yes', 'confirmed'], ['no', 'unconfirmed']],
  ['email_verified_at', ['2024-01-02 03:04:05'], ['', '\\N', '1970-01-01 00:00:00']],
  ['status', ['verified'], ['UNCONFIRMED']],
  ['unverified', ['0'], ['1']],
])('%s is read as a confirmation', async (heading, confirmed, unconfirmed) => {
  const { users } = await read(withColumn(heading, ...confirmed, ...unconfirmed));
  expect(users.map(({ emailVerified }) => emailVerified)).toEqual([
    ...confirmed.map(() => true),
    ...unconfirmed.map(() => false),
  ]);
});

test('a null is unconfirmed, and so is a missing key where others say true', async () => {
  const verified = async (...rows) =>
    (await read(linesOf(rows.map((row) => ({ email, ...row }))))).users.map((user) => user.emailVerified);
  expect(await verified({ email_verified: null }, {})).toEqual([false, true]);
  expect(await verified({}, { email_verified: true })).toEqual([false, true]);
});

test.each([
  ['status', ['0', '1'], '"0", "1"'],
  ['status', ['active', 'pending'], '"pending"'],
  ['banned', ['no', 'for good'], '"for good"'],
  ['banned_until', ['1/12/2026'], '"1/12/2026"'],
  ['Active', ['x', ''], 'an empty cell'],
  ['moderation_status', ['fine'], 'looks like a status'],
  ['isBlockedByAdmin', ['0'], 'looks like a status'],
  ['verification_date', [''], 'looks like a status'],
  ['Standing', ['good', 'Suspended'], 'looks like a status'],
  ...[
    'accountnonlocked',
    'isapproved',
    'DISABLEDFLAG',
    'email_validated',
    'blacklisted',
    'deactivation_date',
    'last_banned_at',
    'account_state',
  ].map((heading) => [heading, ['0'], 'looks like a status']),
  ['state', ['active', 'ldap_blocked'], 'looks like a status'],
  ['roles', ['member', 'member,banned'], 'looks like a status'],
  ['mfa_phone', ['555'], 'looks like a status'],
])('%s with %j has to be settled', async (heading, values, said) => {
  expect((await read(withColumn(heading, ...values))).asked).toContain(said);
  expect((await read(withColumn(heading, ...values), { ignore: [heading.toUpperCase()] })).asked).toBe('');
});

test.each([
  [{ profile: { flags: { banned: true } } }, 'profile.flags.banned'],
  [{ ban: { why: 'rude' } }, '"ban"'],
  [{ banned: { why: 'rude' } }, '"banned"'],
  [{ user_id: 'auth0|1', app_metadata: { suspended: true } }, 'app_metadata.suspended'],
  [{ user_id: 'auth0|1', app_metadata: { account: { banned: true } } }, 'app_metadata.account.banned'],
  [{ user_id: 'auth0|1', app_metadata: { standing: 'banned' } }, 'app_metadata.standing'],
  [{ roles: ['member', 'banned'] }, '"roles"'],
  [{ bans: [{ why: 'rude' }] }, '"bans"'],
  [{ emails: [{ address: email, verified: false }] }, 'emails.verified'],
  [{ a: { b: { c: { d: { e: { banned: true } } } } } }, 'a.b.c.d.e.banned'],
])('%j is noticed in the last of many objects', async (last, said) => {
  const others = Array.from({ length: 50 }, (_, index) => ({
    email: index + email,
    user_id: last.user_id && `auth0|x${index}`,
  }));
  expect((await read(linesOf([...others, { email, ...last }]))).asked).toContain(said);
});

test('a status inside a cell of JSON can be mapped or dismissed', async () => {
  const file = withColumn('meta', '{"plan":"a","banned":true,"standing":"good"}', '{"banned":false,"standing":"spam"}');
  expect((await read(file)).asked).toMatch(/"meta.banned" looks like a status.*"meta.standing" looks like/);
  const { asked, users } = await read(file, { map: ['meta.banned=disabled'], ignore: ['meta.standing'] });
  expect([asked, users.map(({ disabled }) => disabled)]).toEqual(['', [true, false]]);
  expect((await read(file, { map: ['meta=claims'] })).asked).toContain('"meta.banned" looks like');
  expect((await read(file, { ignore: ['meta'] })).asked).toBe('');
});

test("a user who is locked at Clerk is disabled, and the statuses of Clerk's lists are no question", async () => {
  const email_addresses = [{ id: 'e', email_address: email, verification: { status: 'verified' } }];
  const user = { primary_email_address_id: 'e', email_addresses, banned: false };
  const { asked, users } = await read(linesOf([true, false].map((locked) => ({ ...user, locked }))));
  expect([asked, users.map(({ disabled }) => disabled)]).toEqual(['', [true, false]]);
});

test('two exports in one file have to have the same columns', async () => {
  const joined = (columns) =>
    read(`email,name,banned,verified\n1${email},A,0,1\nemail,name,${columns}\n${email},B,0,1\n`);
  expect((await joined('banned,verified')).users).toHaveLength(2);
  await expect(joined('verified,banned')).rejects.toThrow('A second header, at line 3');
});

test('harmless columns share one line', async () => {
  const { asked, ignored } = await read(
    csvOf([{ email, State: 'CA', phone_verified: 1, confirmation_token: 'a', banner: 'b' }]),
  );
  expect([asked, ignored]).toEqual([
    '',
    'The columns "State", "phone_verified", "confirmation_token", "banner" are ignored.',
  ]);
});

test('columns and values can be mapped, and a mapped one outranks a guess', async () => {
  const file = csvOf([
    { id: 1, 'Customer ID': 'C-1', Correo: email, Tier: 'gold', Frozen: 'yes', status: '2' },
    { id: 2, 'Customer ID': 'C-2', Correo: `2${email}`, Tier: '', Frozen: 'no', status: '1' },
  ]);
  expect((await read(file)).asked).toContain('is read as the "email"');
  const map = ['Customer ID=account_id', 'correo = Email', 'Tier=claims.tier', 'Frozen=disabled'];
  const { users, asked, ignored } = await read(file, { map, values: ['status:1=unconfirmed', 'status:2=active'] });
  expect([asked, ignored]).toEqual(['', 'The column "id" is ignored.']);
  expect(users).toMatchObject([
    { externalId: 'C-1', email, claims: { tier: 'gold' }, disabled: true, emailVerified: true },
    { externalId: 'C-2', claims: undefined, disabled: false, emailVerified: false },
  ]);
  expect((await read(file, { map: [...map, 'Frozn=disabled'] })).asked).toContain('There is no column "Frozn"');
  await expect(read(file, { map: ['Tier=level'] })).rejects.toThrow('The field is one of: email');
});

test('two columns for one field have to agree', async () => {
  expect((await read(`email,id,user_id\n${email},1,2\n`)).asked).toContain('"id" and "user_id" both mean account_id');
  expect((await read(`email,name,email\n${email},A,b${email}\n`)).asked).toContain('both mean email');
});

test.each(['[REDACTED]', '<hidden>', 'redacted', '********', 'xxxx', '••••••'])(
  'the password %s is refused',
  async (password) =>
    expect((await read(csvOf([{ email, password }]))).users).toEqual([expect.stringContaining('stand-in')]),
);

test.each(['NULL', '\\N', '-', 'n/a', `!${'Xk3f'.repeat(10)}`])('the password %s is none', async (password) =>
  expect((await read(csvOf([{ email, password }]))).users).toMatchObject([{ email, password: undefined }]),
);

test.each([`$P$B${'a1'.repeat(14)}`, 'd4'.repeat(16), `{SSHA}${'Qk'.repeat(16)}`])(
  '%s never becomes a password',
  async (password) =>
    expect((await read(csvOf([{ email, password }]))).users).toEqual([expect.stringContaining('not bcrypt')]),
);

test.each([
  ['jbsw y3dp ehpk 3pxp', 'JBSWY3DPEHPK3PXP'],
  ['otpauth://totp/Acme:ida?secret=JBSWY3DPEHPK3PXP&issuer=Acme', 'JBSWY3DPEHPK3PXP'],
  ['otpauth://totp/Acme:ida?secret=JBSWY3DPEHPK3PXP&digits=8', undefined],
  ['otpauth://hotp/Acme:ida?secret=JBSWY3DPEHPK3PXP', undefined],
  ['{"p":"encrypted"}', undefined],
])('the second factor %s is carried over, or announced', async (totp_secret, totpSecret) => {
  const { users, warning } = await read(csvOf([{ email, totp_secret }]));
  expect([users[0].totpSecret, warning === undefined]).toEqual([totpSecret, totpSecret !== undefined]);
});
