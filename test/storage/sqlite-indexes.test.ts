import { expect, onTestFinished, test, vi } from 'vitest';
import { createServer } from '../../src/index.js';
import { connectSqlite } from '../../src/store/sqlite/driver.js';
import { doEverydayThings, isQuery, start } from '../support/people/everyday.js';
import { newStorage } from '../support/servers/storage.js';

test('on SQLite, every everyday query searches an index', async () => {
  const storage = await newStorage('sqlite');
  await (await start(storage)).close();
  const server = await createServer({ port: 0, data: storage.data, logLevel: 'silent' });
  onTestFinished(server.close);
  const prepare = vi.spyOn(Object.getPrototypeOf(connectSqlite(':memory:').close()), 'prepare');
  onTestFinished(() => prepare.mockRestore());
  await doEverydayThings(server);

  const statements = new Set(prepare.mock.calls.map(([statement]) => statement).filter(isQuery));
  expect(statements.size).toBeGreaterThan(25);
  for (const statement of statements) {
    const plan = await storage.sql(
      `explain query plan ${statement}`,
      ...Array(statement.split('?').length - 1).fill(null),
    );
    expect(
      plan
        .map(({ detail }) => detail)
        .filter((step) => /^SCAN (?!(\d+ )?CONSTANT|\d+-ROW VALUES)|AUTOMATIC/.test(step)),
      statement,
    ).toEqual([]);
  }
});
