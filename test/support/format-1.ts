import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const FIXTURE = join(import.meta.dirname, '../fixtures/format-1');

export const readFixture = (name) => readFileSync(join(FIXTURE, name), 'utf8');

/** Gives a new storage what the first release stored. */
export async function fillWithFormat1(storage) {
  copyFileSync(join(FIXTURE, 'master.key'), join(storage.data, 'master.key'));
  if (storage.databaseUrl) await storage.sql(readFixture('postgres.sql'));
  else copyFileSync(join(FIXTURE, 'foyer.db'), join(storage.data, 'foyer.db'));
}
