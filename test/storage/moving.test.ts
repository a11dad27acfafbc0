import { copyFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { enrol } from '../support/authenticator.js';
import { runFoyer, serve } from '../support/command.js';
import { codeFor, exchange, logIn, openAs, pat, profile, refresh, rememberedVisitor, zoe } from '../support/flows.js';
import { startProvider, temporaryFolder } from '../support/provider.js';
import { newStorage } from '../support/storage.js';
import { Visitor } from '../support/visitor.js';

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
  expect(await runFoyer(['backup', file, ...provider.flags])).toMatchObject(refusal(/exists/));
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
  expect(await copy()).toMatchObject(refusal(/already holds/));

  expect(await runFoyer(['serve', '--port', '0', ...target.flags])).toMatchObject(refusal(/master key is missing/));
  copyFileSync(join(provider.data, 'master.key'), join(target.data, 'master.key'));
  const server = await serve(target.flags);
  expect((await profile(server, (await refresh(server, tokens.refresh_token)).body.access_token)).body).toEqual(before);
  expect((await (await openAs(server, zoe, '/account')).submit({ code: nextCode() })).title).toBe('Your Account');

  await target.sql('update installation set format = 99');
  expect(await runFoyer(['serve', '--port', '0', ...target.flags])).toMatchObject(refusal(/newer release/));
});
