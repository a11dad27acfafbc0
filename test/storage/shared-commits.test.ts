import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { connectSqlite } from '../../src/store/sqlite/driver.js';
import { openSqliteFile } from '../../src/store/sqlite/open.js';
import { createStore } from '../../src/store/store.js';
import { authorizePath, logIn, profile, refresh, rememberedVisitor } from '../support/people/flows.js';
import { startProvider, temporaryFolder } from '../support/provider.js';

const scope = (name) => ({ name, description: name, subject: 'user', claims: [] });
const outcomesOf = async (writes) => (await Promise.allSettled(writes)).map(({ status }) => status);

async function openStore() {
  const path = join(temporaryFolder(), 'foyer.db');
  const database = openSqliteFile(path);
  const store = createStore(database);
  await store.migrate();
  const outsider = connectSqlite(path);
  onTestFinished(() => outsider.close() && database.close());
  return { store, outsider, committed: () => outsider.prepare('select name from scopes order by 1').pluck().all() };
}

test('simultaneous writes share one commit, and none is acknowledged before it', async () => {
  const { store, outsider, committed } = await openStore();
  outsider.pragma('wal_checkpoint(truncate)');
  const names = [...'abcdefghij'];
  const seen = await Promise.all(names.map((name) => store.scopes.save(scope(name)).then(committed)));

  expect(seen).toEqual(names.map(() => names));
  // Each commit would add the table's page to the log again.
  expect(outsider.pragma('wal_checkpoint(passive)')[0].log).toBe(1);
});

test.each([0, 1, 2])('a transaction that fails in place %i takes only its own writes with it', async (failing) => {
  const { store, committed } = await openStore();
  const names = ['a', 'b', 'c'];
  const outcomes = await outcomesOf(
    names.map((name, place) =>
      store.transaction(async ({ scopes }) => {
        await scopes.save(scope(name));
        if (place === failing) throw new Error('No');
      }),
    ),
  );
  expect(outcomes).toEqual(names.map((_name, place) => (place === failing ? 'rejected' : 'fulfilled')));
  expect(committed()).toEqual(names.toSpliced(failing, 1));
});

test('when SQLite rolls the shared transaction back, the earlier writers hear of it, and later ones go on', async () => {
  const { store, outsider, committed } = await openStore();
  outsider.exec(
    "create trigger full before insert on scopes when new.name = 'b' begin select raise(rollback, 'full'); end",
  );
  expect(await outcomesOf(['a', 'b', 'c'].map((name) => store.scopes.save(scope(name))))).toEqual([
    'rejected',
    'rejected',
    'fulfilled',
  ]);
  expect(committed()).toEqual(['c']);
});

test('what follows in a transaction that SQLite rolled back is refused too', async () => {
  const { store, outsider, committed } = await openStore();
  outsider.exec(
    "create trigger full before insert on scopes when new.name = 'c' begin select raise(rollback, 'full'); end",
  );
  const earlier = store.scopes.save(scope('a'));
  const lost = store.transaction(({ scopes }) =>
    Promise.allSettled(['b', 'c', 'd'].map((name) => scopes.save(scope(name)))),
  );
  expect(await Promise.allSettled([earlier, lost])).toMatchObject(Array(2).fill({ reason: { message: 'full' } }));
  expect(committed()).toEqual([]);
});

test('when the commit fails, every writer hears of it, and the next turn works', async () => {
  const { store, outsider, committed } = await openStore();
  outsider.exec(`create table late (id text references users (id) deferrable initially deferred);
    create trigger spoil after insert on scopes when new.name = 'b' begin insert into late values ('nobody'); end`);
  expect(await outcomesOf(['a', 'b', 'c'].map((name) => store.scopes.save(scope(name))))).toEqual(
    Array(3).fill('rejected'),
  );
  await store.scopes.save(scope('d'));
  expect(committed()).toEqual(['d']);
});

test('a read does not see inside a transaction that is under way', async () => {
  const { store } = await openStore();
  let read;
  const refused = store.transaction(async ({ scopes }) => {
    await scopes.save(scope('a'));
    read = store.scopes.findAll(['a']);
    await new Promise(setImmediate);
    throw new Error('No');
  });
  await expect(refused).rejects.toThrow('No');
  expect(await read).toEqual([]);
});

test('a session is still read rightly after another process has added a column', async () => {
  const provider = await startProvider();
  const visitor = await rememberedVisitor(provider);
  const title = async () => (await visitor.open(authorizePath({ scope: 'profile:user_id' }))).title;
  expect(await title()).toBe('Continue to Acme Shop');
  await provider.sql('alter table users add column later text');
  expect(await title()).toBe('Continue to Acme Shop');
});

test('under a load of reads, a removal by another process counts from the very next request', async () => {
  const provider = await startProvider();
  const visitor = await rememberedVisitor(provider);
  let tokens = await logIn(provider, {}, { visitor });
  let isLoading = true;
  const load = Array.from({ length: 8 }, async () => {
    while (isLoading) await profile(provider, tokens.access_token);
  });
  for (let round = 0; round < 10; round++) {
    expect((await profile(provider, tokens.access_token)).status).toBe(200);
    await provider.sql('delete from authorizations');
    const answers = await Promise.all([
      profile(provider, tokens.access_token),
      refresh(provider, tokens.refresh_token),
    ]);
    expect(answers.map(({ body }) => body.error)).toEqual(['invalid_token', 'invalid_grant']);
    tokens = await logIn(provider, {}, { visitor });
  }
  isLoading = false;
  await Promise.all(load);
});
