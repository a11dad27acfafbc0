import { Kysely, PostgresDialect, type PostgresPool, sql } from 'kysely';
import type { Lock, OpenDatabase } from '../database.js';
import type { Probed } from '../store.js';
import type { Tables } from '../tables.js';
import { Connections } from './connections.js';
import { asSetupError, factsOf } from './inspect.js';
import { preparedReads } from './reads.js';
import { type Lease, withoutTimeLimit } from './route.js';
import { refuseMissingInstallation, refuseNarrowEncoding, warningsOf } from './verdicts.js';

/** It ends with the transaction, so it also holds behind a pooler. */
const advisoryLock: Lock = async (connection, name) => {
  await sql`select pg_advisory_xact_lock(hashtextextended(${name}, 0))`.execute(connection);
};

export async function openPostgres(
  url: string,
  { mustExist = false }: { mustExist?: boolean } = {},
): Promise<OpenDatabase & Probed & { warnings: string[] }> {
  const connections = new Connections(url);
  try {
    const facts = await factsOf(connections);
    refuseNarrowEncoding(facts);
    if (mustExist) refuseMissingInstallation(facts);

    let isUnhurried = false;
    const connect = (): Promise<Lease> =>
      isUnhurried ? connections.connect().then(withoutTimeLimit) : connections.connect();
    // Kysely's type also has cursors, which Foyer does not use.
    const pool = { connect, end: () => connections.end() } as unknown as PostgresPool;
    const connection = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
    return {
      sql: connection,
      lock: advisoryLock,
      read: preparedReads(connections, connection),
      // It touches no row and logs nothing, but is refused wherever a real write would be.
      probeWriting: () => connections.query('update installation set format = format where false'),
      warnings: warningsOf(facts, connections.tls),
      unhurried(work) {
        isUnhurried = true;
        return work().finally(() => {
          isUnhurried = false;
        });
      },
      close: () => connections.end(),
    };
  } catch (error) {
    await connections.end();
    throw asSetupError(error);
  }
}
