// What released versions stored. See "Two promises" in CONTRIBUTING.md.

import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const pathOf = (format, name) => join(import.meta.dirname, `../fixtures/format-${format}`, name);

export const readFixture = (format, name) => readFileSync(pathOf(format, name), 'utf8');

/** Gives a new storage the fixture's database and master key. */
export async function fillWithFormat(format, storage) {
  copyFileSync(pathOf(format, 'master.key'), join(storage.data, 'master.key'));
  if (storage.databaseUrl) await storage.sql(readFixture(format, 'postgres.sql'));
  else copyFileSync(pathOf(format, 'foyer.db'), join(storage.data, 'foyer.db'));
}
