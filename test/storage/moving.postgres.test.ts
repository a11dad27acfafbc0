import { copyFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connectSqlite } from '../../src/store/sqlite/driver.js';
import { runFoyer, serve } from '../support/command.js';
import { enrol } from '../support/people/authenticator.js';
import {
  codeFor,
  exchange,
  logIn,
  openAs,
  pat,
  profile,
  refresh,
  rememberedVisitor,
  zoe,
} from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { EXAMPLE_SEED, startProvider, temporaryFolder } from '../support/provider.js';
import { newStorage } from '../support/servers/storage.js';

const refusal = (message) => ({ code: 1, stderr: expect.stringMatching(message) });

test('a backup taken under load restores tokens and ids, but no session, code or link, and warns', async () => {
  const provider = await startProvider();
  const file = join(temporaryFolder(), 'backup.db');
  const visitor = await rememberedVisitor(provider);
  const [tokens, code] = [await logIn(provider), await codeFor(provider)];
  const before = (await profile(provider, tokens.access_token)).body;
  await (await new Visitor(provider).open('/ap/forgot')).submit({ email: pat.email });
  const [{ link }] = await provider.newMail();

  let result;
  runFoyer(['backup', file, ...provider.flags]).then((ended) => {
    result = ended;
  });
  while (!result) await logIn(provider, {}, { visitor });
  expect([result.code, statSync(file).mode & 0o777]).toEqual([0, 0o600]);
  const [noted] = await provider.sql('select backed_up_at from installation');
  expect(noted.backed_up_at).toBeGreaterThanOrEqual(provider.now);
  expect(await runFoyer(['backup', file, ...provider.flags])).toMatchObject(refusal(/exists/));
  expect(await provider.sql('select backed_up_at from installation')).toEqual([noted]);
  expect(await runFoyer(['restore', file, ...provider.flags])).toMatchObject(refusal(/in use\. Stop the server/));

  await (await visitor.open('/ap/adam')).press('Remove');
  await provider.server.close();
  expect(await runFoyer(['restore', file, ...provider.flags])).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/Removed apps.*tokens revoke --all/s),
  });
  await provider.restartInPlace();
  expect((await profile(provider, tokens.access_token)).body).toEqual(before);
  expect([
    (await visitor.open('/account')).title,
    (await exchange(provider, code)).status,
    (await visitor.open(link)).status,
  ]).toEqual(['Sign in', 400, 400]);
});

test('a restore of the wrong file, or without its master key, changes nothing', async () => {
  const [provider, other] = [await startProvider(), await startProvider()];
  const [foreign, junk] = ['foreign.db', 'junk.db'].map((name) => join(temporaryFolder(), name));
  await runFoyer(['backup', foreign, ...other.flags]);
  writeFileSync(junk, 'not a database'.repeat(100));
  await provider.server.close();
  const before = await provider.dump();
  expect(await runFoyer(['restore', foreign, ...provider.flags])).toMatchObject(refusal(/master key .* is wrong/));
  expect(await runFoyer(['restore', junk, ...provider.flags])).toMatchObject(refusal(/Nothing was changed/));
  expect(await provider.dump()).toEqual(before);
});

test('db copy moves everything to PostgreSQL, where every token, id and factor still works', async () => {
  const [provider, target] = [await startProvider(), await newStorage('postgres')];
  const { nextCode } = await enrol(provider, zoe);
  const tokens = await logIn(provider, { scope: 'profile postal_code' });
  const before = (await profile(provider, tokens.access_token)).body;
  const copy = () => runFoyer(['db', 'copy', '--data', provider.data, '--database-url', target.databaseUrl]);
  expect(await copy()).toMatchObject(refusal(/in use/));
  await provider.server.close();
  expect(await copy()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Copied and checked \d+ rows, with 2 users/),
  });
  expect(await copy()).toMatchObject(refusal(/was copied to PostgreSQL/));
  await runFoyer(['db', 'reclaim', ...provider.flags]);
  expect(await copy()).toMatchObject(refusal(/already holds/));
  expect(await provider.sql('select copied_away_at from installation')).toEqual([{ copied_away_at: null }]);

  expect(await runFoyer(['serve', '--port', '0', ...target.flags])).toMatchObject(refusal(/master key is missing/));
  copyFileSync(join(provider.data, 'master.key'), join(target.data, 'master.key'));
  const server = await serve(target.flags);
  expect((await profile(server, (await refresh(server, tokens.refresh_token)).body.access_token)).body).toEqual(before);
  expect((await (await openAs(server, zoe, '/account')).submit({ code: nextCode() })).title).toBe('Your Account');

  await target.sql('update installation set format = 99');
  expect(await runFoyer(['serve', '--port', '0', ...target.flags])).toMatchObject(refusal(/newer release/));
});

test('a file that was copied away refuses the server and every command, until it is reclaimed', async () => {
  const [provider, target] = [await startProvider(), await newStorage('postgres')];
  const [earlier, later] = ['earlier.db', 'later.db'].map((name) => join(temporaryFolder(), name));
  const tokens = await logIn(provider);
  await provider.server.close();
  await runFoyer(['backup', earlier, ...provider.flags]);
  await runFoyer(['db', 'copy', ...provider.flags, '--database-url', target.databaseUrl]);
  expect(await target.sql('select copied_away_at, backed_up_at from installation')).toEqual([
    { copied_away_at: null, backed_up_at: null },
  ]);

  const before = await provider.dump();
  for (const command of [
    ['serve', '--port', '0'],
    ['users', 'disable', pat.email],
    ['backup', later],
    ['restore', earlier],
  ]) {
    expect(await runFoyer([...command, ...provider.flags])).toMatchObject(
      refusal(/was copied to PostgreSQL.*FOYER_DATABASE_URL.*foyer db reclaim/),
    );
  }
  expect(await provider.dump()).toEqual(before);

  expect(await runFoyer(['db', 'reclaim', ...provider.flags])).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/Warning/),
  });
  await provider.restartInPlace();
  expect((await profile(provider, tokens.access_token)).status).toBe(200);
});

test('a backup before an upgrade leaves the older database as it is', async () => {
  const data = temporaryFolder();
  const [original, path] = [join(import.meta.dirname, '../fixtures/format-1/foyer.db'), join(data, 'foyer.db')];
  copyFileSync(original, path);
  expect(await runFoyer(['backup', join(data, 'backup.db'), '--data', data])).toMatchObject({ code: 0, stderr: '' });
  expect(readFileSync(path).equals(readFileSync(original))).toBe(true);
});

test.each([1, 2])(
  'with %i at work and no traffic, the file alone becomes whole, also after a command',
  async (workers) => {
    const [data, elsewhere] = [temporaryFolder(), temporaryFolder()];
    await serve(['--data', data, '--seed', EXAMPLE_SEED, '--workers', String(workers)]);
    function enabledInCopy() {
      const path = join(elsewhere, 'copy.db');
      copyFileSync(join(data, 'foyer.db'), path);
      const copy = connectSqlite(path);
      try {
        return copy.prepare('select email from users where disabled_at is null order by 1').pluck().all();
      } finally {
        copy.close();
      }
    }
    await expect.poll(enabledInCopy).toEqual([pat.email, zoe.email]);
    expect(await runFoyer(['users', 'disable', zoe.email, '--data', data])).toMatchObject({ code: 0 });
    await expect.poll(enabledInCopy).toEqual([pat.email]);
  },
);
