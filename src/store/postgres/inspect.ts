import { errorCodeOf, reasonOf, SetupError } from '../../platform/setup-error.js';
import { Connections } from './connections.js';
import { UnreachableError } from './failures.js';
import { missingGrantIn } from './rights.js';
import type { Lease } from './route.js';
import { INSUFFICIENT_PRIVILEGE } from './schema.js';
import type { Verification } from './tls.js';
import { isSocket } from './url.js';

export interface PostgresFacts {
  /** The hosts and the database, with no password. */
  place: string;
  /** Such as "15.8". */
  version: string;
  encoding: string;
  role: string;
  usesSocket: boolean;
  /** As far as the pooler, if there is one. */
  usesTls: boolean;
  /** How much of the certificate was checked. */
  verification: Verification;
  /** By its certificate's authority and name, or by channel binding. */
  isVerified: boolean;
  isPooled: boolean;
  isStandby: boolean;
  isReadOnly: boolean;
  /** In the installation's schema, or else where a new one would go. */
  canCreateTables: boolean;
  /** The GRANT that this role needs before it can use every table. */
  missingGrant: string | undefined;
  /** The server's clock, in epoch milliseconds. */
  now: number;
  /** How far that is ahead of this machine's, in milliseconds. */
  clockAhead: number;
  searchPath: string;
  /** The one on the search path. */
  installation: { schema: string; format: number } | undefined;
  /** The schemas that hold one, but are not on the search path or not open to this role. */
  installationsElsewhere: string[];
}

const FACTS = `
  with installations as (
    select schemaname as schema, array_position(current_schemas(false), schemaname) as position
    from pg_tables where tablename = 'installation'
  ), visible as (select schema from installations where position is not null order by position limit 1)
  select
    split_part(current_setting('server_version'), ' ', 1) as "version",
    current_setting('server_encoding') as "encoding",
    current_user as "role",
    pg_is_in_recovery() as "isStandby",
    current_setting('transaction_read_only')::boolean as "isReadOnly",
    coalesce(has_schema_privilege(coalesce((select schema from visible), current_schema()), 'create'), false)
      as "canCreateTables",
    (extract(epoch from clock_timestamp()) * 1000)::bigint as "now",
    current_setting('search_path') as "searchPath",
    (select schema from visible) as "schema",
    array(select schema::text from installations where position is null order by 1) as "installationsElsewhere"`;

/** Finds out what Foyer would meet at this URL, and changes nothing. A standby is described if there is no primary. */
export async function inspectPostgres(url: string): Promise<PostgresFacts> {
  const inspect = (acceptsStandby: boolean): Promise<PostgresFacts> => {
    const connections = new Connections(url, { acceptsStandby });
    return factsOf(connections).finally(() => connections.end());
  };
  try {
    return await inspect(false).catch((error) =>
      error instanceof UnreachableError && error.foundStandby ? inspect(true) : Promise.reject(error),
    );
  } catch (error) {
    throw asSetupError(error);
  }
}

export async function factsOf(connections: Connections): Promise<PostgresFacts> {
  const lease = await connections.connect();
  try {
    const asked = Date.now();
    const { rows } = await lease.query<PostgresFacts & { schema: string | null }>(FACTS);
    const { schema, ...facts } = rows[0] as (typeof rows)[number];
    const { tls, server } = lease.route.way;
    return {
      ...facts,
      clockAhead: Math.round(facts.now - (asked + Date.now()) / 2),
      place: connections.url.place ?? '--database-url',
      usesSocket: isSocket(server),
      usesTls: tls !== undefined,
      verification: tls?.verification ?? 'nothing',
      isVerified: tls?.verification === 'authority-and-name' || tls?.channelBinding === 'require',
      isPooled: lease.route.isPooled === true,
      missingGrant: schema === null ? undefined : await missingGrantIn(lease, schema),
      installation: schema === null ? undefined : { schema, format: await formatOf(lease) },
    };
  } finally {
    lease.release();
  }
}

async function formatOf(lease: Lease): Promise<number> {
  return (await lease.query<{ format: number }>('select format from installation')).rows[0]?.format ?? 0;
}

export function asSetupError(error: unknown): SetupError {
  if (error instanceof SetupError) return error;
  if (error instanceof UnreachableError) return new SetupError(`${error.message}. ${error.remedy}`);
  const remedy =
    errorCodeOf(error) === INSUFFICIENT_PRIVILEGE
      ? "Grant this user SELECT, INSERT, UPDATE and DELETE on Foyer's tables."
      : "Check that --database-url names Foyer's own database.";
  return new SetupError(`PostgreSQL refused: ${reasonOf(error)}. ${remedy}`);
}
