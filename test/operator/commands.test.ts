import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runFoyer, spawnFoyer } from '../support/command.js';
import { enrol } from '../support/people/authenticator.js';
import {
  authorize,
  blog,
  DAY,
  logIn,
  openAs,
  pat,
  post,
  profile,
  refresh,
  robin,
  shop,
  token,
  zoe,
} from '../support/people/flows.js';
import { verifyIdToken } from '../support/people/openid.js';
import { startProvider } from '../support/provider.js';
import { newStorage } from '../support/servers/storage.js';

/** A running server, and the commands that work on its database. */
async function operate(options) {
  const provider = await startProvider(options);
  const foyer = (line, options) =>
    runFoyer([...(Array.isArray(line) ? line : line.split(' ')), ...provider.flags], options);
  const succeed = async (line, options) => {
    const { code, stdout, stderr } = await foyer(line, options);
    expect(code, stderr).toBe(0);
    return stdout;
  };
  const reads = async ({ access_token }) => (await profile(provider, access_token)).status === 200;
  return { provider, foyer, succeed, reads, list: async (line) => JSON.parse(await succeed(`${line} --json`)) };
}

const refusal = (message) => ({ code: 1, stdout: '', stderr: expect.stringMatching(message) });

test('a command makes no installation where there is none', async () => {
  const storage = await newStorage();
  expect(await runFoyer(['users', 'list', ...storage.flags])).toMatchObject(
    refusal(/no database|no Foyer installation/),
  );
  expect(readdirSync(storage.data)).toEqual([]);
});

test('users are added, listed, disabled, enabled, reset and deleted while the server runs', async () => {
  const { provider, foyer, succeed, reads, list } = await operate();
  const [, password] = /The password is (\S+)/.exec(await succeed(`users add ${robin.email} --name Robin`));
  const tokens = await logIn(provider, {}, { user: { ...robin, password } });
  expect(await foyer('users add ROBIN@example.test --name Twice')).toMatchObject(refusal(/already has an account/));
  expect(await succeed('users list')).toMatch(/^EMAIL +NAME.*\npat@example\.test +Pat Example/);

  await succeed(`users disable ${robin.email}`);
  expect([await reads(tokens), await list('users list --search ROB')]).toMatchObject([
    false,
    [{ email: robin.email, disabled: true }],
  ]);
  await succeed(`users enable ${robin.email}`);
  expect(await reads(tokens)).toBe(true);

  const reset = spawnFoyer(['users', 'reset-password', robin.email, '--password-stdin', ...provider.flags]);
  reset.child.stdin.end(`${robin.password}\n`);
  expect((await reset.ended).code).toBe(0);
  await enrol(provider, robin);
  await succeed(`users reset-second-factor ${robin.email}`);
  expect((await openAs(provider, robin, '/account')).title).toBe('Your Account');

  expect(await foyer(`users delete ${robin.email}`)).toMatchObject(refusal(/for good.*Add --yes/s));
  expect(await foyer(`users delete ${pat.email} --yes`)).toMatchObject(refusal(/only member of Acme/));
  await succeed(`users delete ${robin.email} --yes`);
  expect([await reads(tokens), await provider.count('users')]).toEqual([false, 2]);
});

test('apps are listed, suspended and resumed, and scopes defined, allowed and removed', async () => {
  const { provider, foyer, succeed, reads, list } = await operate();
  const tokens = await logIn(provider);
  await succeed('apps suspend shop-web');
  const listed = (await list('apps list')).find(({ name }) => name === 'Acme Shop');
  expect([await reads(tokens), listed]).toMatchObject([
    false,
    { suspended: true, company: 'Acme', clients: expect.arrayContaining(['shop-tv']) },
  ]);
  await succeed(`apps resume ${listed.id}`);
  expect(await reads(tokens)).toBe(true);

  for (const name of ['openid', 'foyer:later'])
    expect(await foyer(`scopes add ${name} --description x`)).toMatchObject(refusal(/built-in/));
  expect(await foyer('apps allow-scope blog-web posts:write')).toMatchObject(refusal(/no scope/));
  await succeed(['scopes', 'add', 'posts:write', '--description', 'Write posts']);
  await succeed('apps allow-scope blog-web posts:write');
  await succeed('apps allow-introspection shop-web');
  const { access_token } = await logIn(provider, { scope: 'posts:write' }, { client: blog });
  const isActive = async () =>
    (await post(provider, '/auth/o2/introspect', { ...shop, token: access_token })).body.active;
  expect([await isActive(), await list('scopes')]).toEqual([
    true,
    expect.arrayContaining([{ name: 'posts:write', description: 'Write posts', subject: 'user', claims: [] }]),
  ]);
  await succeed('scopes remove posts:write --yes');
  expect(await isActive()).toBe(false);
});

describe('keys', () => {
  test('rotating keeps old tokens, and retiring says what it ends before it does', async () => {
    const { provider, foyer, succeed, reads, list } = await operate();
    const old = await logIn(provider, { scope: 'openid' });
    await succeed('keys rotate');
    provider.now = Date.now() + 10 * 60_000;
    const renewed = (await refresh(provider, old.refresh_token)).body;
    const keyIds = await Promise.all(
      [old, renewed].map(async ({ id_token }) => (await verifyIdToken(provider, id_token)).protectedHeader.kid),
    );
    expect(new Set(keyIds).size).toBe(2);

    const [leaked] = (await list('keys list')).filter(({ current }) => !current);
    expect([await foyer(`keys retire ${leaked.id}`), await reads(old)]).toMatchObject([
      refusal(/This ends every access.*--yes/s),
      true,
    ]);
    await succeed(`keys retire ${leaked.id} --yes`);
    expect([await reads(old), (await refresh(provider, old.refresh_token)).status, await reads(renewed)]).toEqual([
      false,
      400,
      true,
    ]);
  });

  test('the master key can be changed, as a file or as a setting, and user ids stay', async () => {
    const { provider, succeed } = await operate();
    const { access_token } = await logIn(provider);
    const before = (await profile(provider, access_token)).body;
    const [second, third] = ['second', 'third'].map((word) => `the ${word} master key, of good length`);
    await succeed('keys change-master', { env: { FOYER_NEW_MASTER_KEY: second } });
    await provider.restart();
    await succeed('keys change-master', { env: { FOYER_MASTER_KEY: second, FOYER_NEW_MASTER_KEY: third } });
    await expect(provider.restart()).rejects.toThrow(/is wrong/);
    await provider.restart({ masterKey: third });
    expect((await profile(provider, access_token)).body).toEqual(before);
  });

  test('revoking all tokens ends client tokens and consent too, and keeps user ids', async () => {
    const { provider, succeed, reads } = await operate();
    const tokens = await logIn(provider);
    const before = (await profile(provider, tokens.access_token)).body;
    const { access_token } = (
      await token(provider, { grant_type: 'client_credentials', scope: 'messaging:push', ...shop })
    ).body;
    await succeed('tokens revoke --all --yes');
    expect([await reads(tokens), await provider.count('authorizations'), await provider.count('sessions')]).toEqual([
      false,
      0,
      0,
    ]);
    expect((await post(provider, '/auth/o2/introspect', { ...shop, token: access_token })).body.active).toBe(false);
    expect((await profile(provider, (await logIn(provider)).access_token)).body).toEqual(before);
  });
});

test('the audit record lists security events, filters them, and forgets them in time', async () => {
  const { provider, succeed, list } = await operate({ auditDays: 2 });
  await authorize(provider, {}, { user: { ...pat, password: 'wrong' } });
  provider.advance(1);
  await logIn(provider);
  await succeed(`users disable ${zoe.email}`);
  const events = await list(`audit --user ${pat.email}`);
  expect(events.map(({ event }) => event).sort()).toEqual(['app-connected', 'password-refused', 'signed-in']);
  expect(events.at(-1)).toMatchObject({ event: 'password-refused', ipAddress: '127.0.0.1' });
  expect(await list('audit --since 2999-02-28')).toEqual([]);
  expect(await runFoyer(['audit', '--since', '2026-02-31', ...provider.flags])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('a day that exists'),
  });
  expect(await list('audit --event operator-command')).toMatchObject([{ user: zoe.email, subject: 'users disable' }]);
  provider.advance(3 * DAY);
  await provider.server.background.sweep.run();
  expect(await list('audit')).toEqual([]);
});
