import pg from 'pg';
import { openPostgres } from '../../../src/store/postgres/open.js';

/** Runs statements as the user that the URL names. */
export async function queryPostgres(url, statements) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(statements).finally(() => client.end())).rows;
}

/** What a start on this database would warn of. */
export async function warningsAt(url) {
  const database = await openPostgres(url);
  await database.close();
  return database.warnings;
}
