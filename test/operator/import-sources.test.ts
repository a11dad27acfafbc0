import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TOTP } from 'otpauth';
import { expect, test } from 'vitest';
import { runFoyer, spawnFoyer } from '../support/command.js';
import { cast, GOOGLE_ID, HASH_CONFIG, PEPPER, SIGNER_KEY, samples, TOTP_SECRET } from '../support/exports.js';
import { afterSignIn, csvOf, fileOf, HASH, importInto, linesOf, PASSWORD } from '../support/importing.js';
import { succeed } from '../support/operator.js';
import { openAs } from '../support/people/flows.js';
import { ADMIN_KEY, admin, handOffSettings, handOver } from '../support/people/hand-off.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider, temporaryFolder } from '../support/provider.js';

const [ida, jon, kai, lea, max] = cast;
const flagsOf = ({ hashConfig, pepper }) => [
  ...(hashConfig ? ['--hash-config', fileOf(hashConfig)] : []),
  ...(pepper ? ['--pepper', pepper] : []),
];

test.each(Object.entries(samples))('%s comes in as it stands', async (title, sample) => {
  const { files, id, claims = {}, lacks = [] } = sample;
  const provider = await startProvider({ seed: null, adminKey: ADMIN_KEY });
  const first = await importInto(provider, files, ...flagsOf(sample));
  expect(first).toMatchObject({ code: 0, stdout: '5 added, 0 already there, 0 refused.\n' });
  expect(first.stderr).toMatch(new RegExp(`is read as .*${title.split(' ')[0]}`));
  expect(first.stderr).not.toContain('Warning');

  const stored = (await admin(provider, 'GET', '/users')).body.items.sort((a, b) => a.email.localeCompare(b.email));
  expect(stored).toMatchObject(
    cast.map((user) => ({
      email: user.email,
      name: lacks.includes('name') ? user.login : user.name,
      emailVerified: user.verified || lacks.includes('confirmation'),
      disabled: user.banned && !lacks.includes('ban'),
    })),
  );
  expect([stored[0].accountId, stored[0].claims]).toEqual([id, claims]);
  const dump = JSON.stringify(await provider.dump());
  for (const secret of [PASSWORD, PEPPER.slice(0, 20), SIGNER_KEY.slice(0, 20), TOTP_SECRET])
    expect(dump).not.toContain(secret);

  if (!lacks.includes('password')) {
    expect(await afterSignIn(provider, ida.email, 'another password')).toBe('Sign in');
    for (const { email } of [ida, jon]) expect(await afterSignIn(provider, email)).toBe('Your Account');
    if (!lacks.includes('ban')) expect(await afterSignIn(provider, kai.email)).toBe('Sign in');
    const [{ password_hash }] = await provider.sql('select password_hash from users where email = ?', ida.email);
    expect(password_hash).toMatch(/^\$argon2id\$v=19\$m=19456,/);
  }
  if (!lacks.includes('factor')) {
    const asking = await openAs(provider, { email: max.email, password: PASSWORD }, '/account');
    expect(asking.title).toBe('Enter your code');
    const code = new TOTP({ secret: TOTP_SECRET }).generate({ timestamp: provider.now });
    expect((await asking.submit({ code })).title).toBe('Your Account');
  }
  const again = await importInto(provider, files, ...flagsOf(sample));
  expect(again.stdout).toBe('0 added, 5 already there, 0 refused.\n');
  expect(again.stderr).not.toMatch(/differ|keep/);
});

test('a user without a password gets in by a reset, and is linked to the Google account that they used', async () => {
  const provider = await startProvider({ seed: null });
  await importInto(provider, samples.Auth0.files);
  for (const guess of ['!', ' ', PASSWORD]) expect(await afterSignIn(provider, lea.email, guess)).toBe('Sign in');
  await (await (await new Visitor(provider).open('/account')).follow('Forgot')).submit({ email: lea.email });
  const [{ link }] = await provider.newMail();
  await (await new Visitor(provider).open(link)).submit({ password: 'a brand new garden gate' });
  expect(await afterSignIn(provider, lea.email, 'a brand new garden gate')).toBe('Your Account');
  expect(await provider.sql('select issuer, subject, email from identities join users on id = user_id')).toEqual([
    { issuer: 'https://accounts.google.com', subject: GOOGLE_ID, email: lea.email },
  ]);
});

test('a user without a password gets in by the hand-off', async () => {
  const provider = await startProvider(handOffSettings);
  await importInto(provider, samples.Cognito.files);
  const before = await provider.count('users');
  expect(await handOver(provider, { accountId: 'c1' })).toHaveProperty('access_token');
  expect(await provider.count('users')).toBe(before);
});

test("a social login neither takes another account's address nor its hash, and a hash without a user is refused", async () => {
  const provider = await startProvider({ seed: null });
  const users = ['github|7', 'auth0|a1'].map((user_id) => ({ user_id, email: ida.email }));
  const hashes = [ida, jon].map(({ number, email }) => ({
    _id: { $oid: `a${number}` },
    email,
    passwordHash: HASH,
    tenant: 't',
  }));
  const { stdout, stderr } = await importInto(provider, [linesOf(users), linesOf(hashes)]);
  expect(stdout).toBe('2 added, 0 already there, 1 refused.\n');
  expect(stderr).toMatch(/line 2: No user in the other file[\s\S]*line 1: .*signs in only at its provider/);
  expect(await provider.sql('select external_id from users where password_hash is not null')).toEqual([
    { external_id: 'auth0|a1' },
  ]);
});

test('a second factor that cannot be carried over is announced before anything is stored, and then named', async () => {
  const provider = await startProvider({ seed: null });
  const { code, stderr } = await importInto(provider, samples['ASP.NET'].files[0]);
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(
      /Warning: 1 user has a second factor that cannot[\s\S]*line 6: The second factor of max@example.test is dropped/,
    ),
  ]);
  expect((await importInto(provider, samples['ASP.NET'].files, '--update')).stderr).toContain(
    'max@example.test was updated: totp_secret',
  );
  expect(await afterSignIn(provider, max.email)).toBe('Enter your code');
});

test('a dry run shows the columns, the first users and the counts, and no secret', async () => {
  const provider = await startProvider({ seed: null });
  const { stdout, stderr } = await importInto(
    provider,
    samples.Devise.files,
    '--pepper-file',
    fileOf(`${PEPPER}\r\n`),
    '--dry-run',
  );
  expect(stdout).toMatch(/^confirmed_at +email_verified\nlocked_at +disabled$/m);
  expect(stdout).toMatch(/^kai@example.test +Kai Núñez +3 +yes +yes +bcrypt with a pepper +no$/m);
  expect(stdout).toContain(
    '1 disabled, 1 unconfirmed, 1 without a password.\n5 to add, 0 already there, 0 refused. Nothing',
  );
  expect(stderr.match(/ignored/g)).toHaveLength(1);
  expect(stdout + stderr).not.toMatch(new RegExp(`\\$2a|${PEPPER.slice(0, 12)}|${TOTP_SECRET}`));
  expect([await provider.count('users'), await provider.count('audit_events')]).toEqual([0, 0]);
});

test('--try shows a wrong pepper or key, and stores nothing', async () => {
  const provider = await startProvider({ seed: null });
  const tried = async (sample, changes, email = ' Ida@example.test') => {
    const flags = ['--try', email, ...flagsOf({ ...sample, ...changes }), ...provider.flags];
    const { child, ended } = spawnFoyer(['users', 'import', fileOf(sample.files[0]), ...flags]);
    child.stdin.end(`${PASSWORD}\r\n`);
    const { code, stdout, stderr } = await ended;
    return `${code} ${stdout || stderr}`;
  };
  expect(await tried(samples.Devise)).toMatch(/^0 The password matches/);
  expect(await tried(samples.Devise, { pepper: 'wrong' })).toMatch(/^1 .*does not match.*the pepper is wrong/s);
  const hashConfig = HASH_CONFIG.replace(SIGNER_KEY.slice(0, 4), 'AAAA');
  expect(await tried(samples.Firebase, { hashConfig })).toMatch(/^1 .*the hash parameters are wrong/s);
  expect(await tried(samples.Firebase, {}, lea.email)).toMatch(/^1 .*has no password/s);
  expect(await provider.count('users')).toBe(0);
});

test.each([
  ['Devise', '--pepper'],
  ['Firebase', '--hash-config'],
])("%s's key outlasts a change of the master key, and an export says that it is left out", async (name, flag) => {
  const sample = samples[name];
  const [source, target] = [await startProvider({ seed: null }), await startProvider({ seed: null })];
  await importInto(source, sample.files, ...flagsOf(sample));
  await succeed(source, 'keys', 'change-master');
  await source.restart({ seed: null });
  expect(await afterSignIn(source, jon.email)).toBe('Your Account');

  const path = join(temporaryFolder(), 'users.csv');
  expect((await runFoyer(['users', 'export', path, ...source.flags])).stderr).toContain(flag);
  const exported = readFileSync(path, 'utf8');
  expect(exported).not.toContain('$sealed');
  expect(await importInto(target, exported)).toMatchObject({ code: 1, stderr: expect.stringContaining(flag) });
  expect(await target.count('users')).toBe(0);
  await importInto(target, exported, ...flagsOf(sample));
  // Jon's hash is Foyer's own by now, and has no pepper.
  for (const { email } of [ida, jon]) expect(await afterSignIn(target, email)).toBe('Your Account');
});

test('--from overrides what was found', async () => {
  const provider = await startProvider({ seed: null });
  const file = csvOf([{ id: 1, email: ida.email, PasswordHash: HASH, LockoutEnabled: 1 }]);
  expect((await importInto(provider, file, '--from', 'plain')).stderr).toContain(
    '"LockoutEnabled" looks like a status',
  );
  expect((await importInto(provider, file, '--from', 'okta')).stderr).toContain('Use one of: auth0, firebase');
  expect((await importInto(provider, file, '--from', 'ASP.NET')).stdout).toContain('1 added');
});
