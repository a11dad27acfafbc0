import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { SetupError } from '../../platform/setup-error.js';
import { parsePostgresUrl } from '../../store/postgres/url.js';

/** The settings that say which installation is meant. */
export interface Location {
  data: string;
  databaseUrl: { postgres?: string; sqlite?: string } | undefined;
  masterKey: string | undefined;
  idPrefix: string | undefined;
}

export function isReadablePostgresUrl(text: string): boolean {
  return parsePostgresUrl(text) !== undefined;
}

export function sqlitePathOf({ databaseUrl, data }: Location): string {
  return databaseUrl?.sqlite ? resolve(databaseUrl.sqlite) : resolve(data, 'foyer.db');
}

export function existingDatabasePath(location: Location): string {
  const path = sqlitePathOf(location);
  if (existsSync(path)) return path;
  throw new SetupError(
    `There is no database at ${path}. Give the --data that "foyer serve" uses, and start it once first.`,
  );
}
