import { hashSync } from 'bcryptjs';
import { expect, test } from 'vitest';
import { updateAccount } from '../../src/operator/accounts.js';
import { deleteOwnAccount } from '../../src/operator/deleting-accounts.js';
import { importList } from '../../src/operator/transfer/import-list.js';
import { BatchSize } from '../../src/operator/transfer/storing/batch-size.js';
import { requireUser } from '../../src/operator/users.js';
import { spawnFoyer } from '../support/command.js';
import { afterSignIn, csvOf, fileOf, HASH, importInto, linesOf, PASSWORD } from '../support/importing.js';
import { succeed } from '../support/operator.js';
import { codeFor, exchange, logIn, openAs, profile } from '../support/people/flows.js';
import { olga, seedWithAdmins } from '../support/people/operators.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider } from '../support/provider.js';

const NEW_PASSWORD = 'a brand new garden gate';
const NEW_HASH = hashSync(NEW_PASSWORD, 4);
const ida = { id: 'i1', email: 'ida@example.test', name: 'Ida', hash: HASH, verified: true, banned: false };
const login = { email: ida.email, password: PASSWORD };
const fileWith = (changes) => linesOf([{ ...ida, ...changes }]);
const auditOf = async (provider) =>
  (await provider.sql("select subject from audit_events where subject like 'users import%'")).map(
    ({ subject }) => subject,
  );

async function withIda(changes, options) {
  const provider = await startProvider(options);
  await importInto(provider, fileWith(changes));
  return provider;
}

test('a second run names what differs and changes nothing, and --update applies it', async () => {
  const provider = await withIda({ zip: '02134', claims: { plan: 'free', team: 'a' } });
  const changed = fileWith({ name: 'Ida B', username: 'idab', zip: '', verified: false, claims: { plan: 'gold' } });
  const stored = () => requireUser(provider.server.deps, 'i1');
  const before = await stored();
  expect(await importInto(provider, changed)).toMatchObject({
    code: 0,
    stdout: '0 added, 1 already there, 0 refused. 1 of those already there differing.\n',
    stderr: expect.stringContaining(
      'line 1: ida@example.test differs from what is stored: name, username, claims, email_verified.',
    ),
  });
  expect((await importInto(provider, changed, '--update', '--dry-run')).stdout).toContain(
    '1 of those already there to update',
  );
  expect(await stored()).toEqual(before);

  expect((await importInto(provider, changed, '--update')).stdout).toContain('1 of those already there updated');
  expect(await stored()).toMatchObject({
    name: 'Ida B',
    username: 'idab',
    postalCode: '02134',
    emailVerified: false,
    claims: { plan: 'gold', team: 'a' },
  });
  expect((await importInto(provider, changed)).stdout).toBe('0 added, 1 already there, 0 refused.\n');
});

test('a file without a name, a status or a password takes none away', async () => {
  const provider = await withIda({ verified: false, banned: true });
  expect((await importInto(provider, `email,status,active\n${ida.email},,\n`, '--update')).stdout).toBe(
    '0 added, 1 already there, 0 refused.\n',
  );
});

test.each([
  ['a ban', { banned: true }, 400],
  ['a new password', { hash: NEW_HASH }, 200],
])(
  '%s in an update ends sessions and codes, also after a sign-in has replaced the hash',
  async (_name, changes, tokenStatus) => {
    const provider = await withIda();
    const { visitor } = await openAs(provider, login, '/account');
    const tokens = await logIn(provider, {}, { user: login });
    const code = await codeFor(provider, {}, { user: login });
    await importInto(provider, fileWith(changes), '--update');
    expect((await visitor.open('/account')).title).toBe('Sign in');
    expect((await exchange(provider, code)).body.error).toBe('invalid_grant');
    expect((await profile(provider, tokens.access_token)).status).toBe(tokenStatus);
    expect(await afterSignIn(provider, ida.email)).toBe('Sign in');
    expect(await afterSignIn(provider, ida.email, NEW_PASSWORD)).toBe(changes.hash ? 'Your Account' : 'Sign in');
  },
);

test('a second run names a user whose authenticator is not the one in the file', async () => {
  const provider = await withIda({ totpSecret: 'A'.repeat(32) });
  const remarksOn = async (totpSecret) => (await importInto(provider, fileWith({ totpSecret }), '--update')).stderr;
  expect(await remarksOn('B'.repeat(32))).toContain('ida@example.test has another authenticator here');
  expect(await remarksOn('A'.repeat(32))).not.toContain('authenticator');
});

test('a new address needs --update, which kills the links that went to the old one and tells it', async () => {
  const provider = await withIda();
  await (await (await new Visitor(provider).open('/account')).follow('Forgot')).submit({ email: ida.email });
  const [{ link }] = await provider.newMail();
  const moved = fileWith({ email: 'new@example.test' });
  expect(await importInto(provider, moved)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--update changes'),
  });
  expect((await importInto(provider, fileWith({ email: 'pat@example.test' }), '--update')).stderr).toContain(
    'already has this address',
  );
  await importInto(provider, moved, '--update');
  expect((await new Visitor(provider).open(link)).text).toContain('no longer works');
  provider.advance(600);
  expect(await provider.newMail()).toMatchObject([{ to: ida.email }]);
  expect(await afterSignIn(provider, 'new@example.test')).toBe('Your Account');
});

test.each([
  ['a hash', { hash: HASH }, { hash: NEW_HASH }],
  ['plain text', { hash: '', password: PASSWORD }, { hash: '', password: NEW_PASSWORD }],
  ['none', { hash: '' }, { hash: NEW_HASH }],
])('a password that came as %s is updated, but not once its user has changed it', async (_name, first, second) => {
  const provider = await withIda(first);
  expect((await importInto(provider, fileWith(second), '--update')).stderr).toContain('was updated: password');
  provider.advance(600);
  expect(await provider.newMail()).toHaveLength(first.hash || first.password ? 1 : 0);
  const form = await openAs(provider, { ...login, password: NEW_PASSWORD }, '/account/password');
  await form.press('Save', { password: NEW_PASSWORD, new_password: 'chosen here by herself' });
  const { stderr } = await importInto(provider, fileWith({ name: 'Ida C' }), '--update');
  expect(stderr).toMatch(/was updated: name\.[\s\S]*1 user keeps the password/);
  expect(await afterSignIn(provider, ida.email, 'chosen here by herself')).toBe('Your Account');
});

test.each([
  ['the operator', (provider) => succeed(provider, 'users', 'delete', ida.email, '--yes')],
  ['themselves', async ({ server: { deps } }) => deleteOwnAccount(deps, await requireUser(deps, ida.email))],
])('a user deleted by %s leaves nothing personal, and comes back only when asked for', async (_name, remove) => {
  const provider = await withIda({ id: 'ida-1234' });
  await remove(provider);
  provider.advance(600);
  await provider.newMail();
  expect(JSON.stringify(await provider.dump())).not.toMatch(/ida-1234|ida@/);
  for (const changes of [{ id: 'ida-1234', email: 'other@example.test' }, { id: '' }])
    expect(await importInto(provider, fileWith(changes), '--update')).toMatchObject({
      code: 0,
      stdout: '0 added, 0 already there, 0 refused. 1 left out as deleted since.\n',
    });
  expect((await importInto(provider, fileWith({}), '--restore-deleted')).stdout).toContain('1 added');
  expect((await importInto(provider, fileWith({}))).stdout).toBe('0 added, 1 already there, 0 refused.\n');
});

test('a user without an id who has changed address is not added again under the old one', async () => {
  const provider = await withIda({ id: '' });
  const { deps } = provider.server;
  await updateAccount(deps, await requireUser(deps, ida.email), { email: 'new@example.test' });
  expect((await importInto(provider, fileWith({ id: '' }))).stderr).toContain('or has changed address');
  expect(await afterSignIn(provider, ida.email)).toBe('Sign in');
});

test.each(['api', 'page'])('an update through the %s cannot change how an admin signs in', async (door) => {
  const provider = await withIda({}, { seed: seedWithAdmins() });
  await succeed(provider, 'users', 'allow-admin', 'i1');
  const { deps } = provider.server;
  const caller = {
    door,
    address: '',
    name: 'other',
    admin: door === 'page' ? await requireUser(deps, olga.email) : undefined,
  };
  const update = (changes) =>
    importList({ ...deps, caller }, [{ ...ida, ...changes }], { update: true, dryRun: false });
  for (const changes of [
    { hash: NEW_HASH },
    { email: 'thief@example.test' },
    { totpSecret: 'A'.repeat(32) },
    { banned: true },
  ])
    expect((await update(changes)).refused).toEqual([
      { line: 1, cause: expect.stringContaining('has the role admin') },
    ]);
  expect((await update({ name: 'Ida B' })).remarks).toEqual([
    { line: 1, remark: 'ida@example.test was updated: name.' },
  ]);
  expect(await afterSignIn(provider, ida.email)).toBe('Your Account');
});

test('a file that breaks off imports nothing, and still gets its totals and its audit event', async () => {
  const provider = await startProvider({ seed: null });
  const { code, stdout, stderr } = await importInto(provider, JSON.stringify([ida, { ...ida, id: 2 }]).slice(0, -20));
  expect([code, stdout]).toEqual([1, '0 added, 0 already there, 0 refused.\n']);
  expect(stderr).toMatch(/^foyer: .*was cut short.*\n$/);
  expect(await auditOf(provider)).toEqual(['users import 0 added, 0 already there, 0 refused, and then stopped']);
});

test('an import that is interrupted prints what it added, and is audited', async () => {
  const provider = await startProvider({ seed: null });
  // The first batch is quick, and the second has passwords to hash.
  const rows = Array.from({ length: 1000 }, (_, index) => ({
    email: `u${index}@example.test`,
    password: index < 500 ? HASH : `${PASSWORD}${index}`,
  }));
  const { stop } = spawnFoyer(['users', 'import', fileOf(csvOf(rows)), ...provider.flags]);
  await expect.poll(() => provider.count('users')).toBe(500);
  expect(await stop('SIGINT')).toMatchObject({
    code: 1,
    stdout: '500 added, 0 already there, 0 refused.\n',
    stderr: expect.stringContaining('Run it again'),
  });
  expect(await auditOf(provider)).toEqual(['users import 500 added, 0 already there, 0 refused, and then stopped']);
});

test('a large import commits more at once on SQLite, but not while another process writes', async () => {
  const provider = await startProvider({ seed: null });
  const size = new BatchSize(provider.server.deps, 1_000_000);
  const next = () => size.adjust().then(() => size.current);
  const large = provider.databaseUrl ? 500 : 3000;
  expect(await next()).toBe(large);
  await importInto(provider, fileWith({}));
  expect(await next()).toBe(500);
  provider.advance(61);
  expect(await next()).toBe(large);
});
