import pg from 'pg';
import { DAY, SECOND } from '../../platform/clock.js';
import { errorCodeOf } from '../../platform/setup-error.js';
import { insistOnChannelBinding } from './channel-binding.js';
import type { TlsPolicy } from './tls.js';
import type { PostgresUrl, Server } from './url.js';

const POOL_SIZE = 10;
const CONNECT_TIMEOUT = 5 * SECOND;
const READ_ONLY_TRANSACTION = '25006';

export class NotPrimaryError extends Error {}

export interface Way {
  url: PostgresUrl;
  server: Server;
  tls: TlsPolicy | undefined;
  acceptsStandby: boolean;
}

/** A connection that is its borrower's until released. */
export interface Lease {
  route: Route;
  query<Row extends pg.QueryResultRow>(
    statement: string | pg.QueryConfig,
    values?: unknown[],
  ): Promise<pg.QueryResult<Row>>;
  release(discard?: boolean): void;
}

/** The driver takes 0 for "as usual", so a day stands in for no limit. */
export function withoutTimeLimit(lease: Lease): Lease {
  return {
    ...lease,
    query: (statement, values) =>
      lease.query(
        { ...(typeof statement === 'string' ? { text: statement } : statement), query_timeout: DAY } as pg.QueryConfig,
        values,
      ),
  };
}

/** The pool of connections to one server, with TLS or without. */
export class Route {
  readonly way: Way;
  /** Whether a pooler is in between, which may give each transaction another session. Known once connected. */
  isPooled: boolean | undefined;
  private readonly pool: pg.Pool;
  /** The connections that are fit to lend. */
  private leases = new WeakMap<pg.ClientBase, Lease>();

  constructor(way: Way) {
    this.way = way;
    this.pool = new pg.Pool({
      Client: clientClassFor(way),
      max: POOL_SIZE,
      connectionTimeoutMillis: CONNECT_TIMEOUT,
      onConnect: (client) => this.admit(client as pg.PoolClient & Greeted),
    });
    // A lost connection fails the query that is using it. Unheard, it would also end the process.
    this.pool.on('error', () => undefined);
  }

  async lease(): Promise<Lease> {
    for (;;) {
      const client = await this.pool.connect();
      const lease = this.leases.get(client);
      if (lease) return lease;
      client.release(true);
    }
  }

  end(): Promise<void> {
    return this.pool.end();
  }

  /** A standby may lag, and would then take a revoked token for good and a new one for bad. So it is not even read. */
  private async admit(client: pg.PoolClient & Greeted): Promise<void> {
    client.checkChannelBinding?.();
    const { isStandby, isReadOnly } = await this.stateOf(client);
    const { acceptsStandby, url } = this.way;
    if (!acceptsStandby && isStandby) throw new NotPrimaryError('it is a standby');
    if (!acceptsStandby && isReadOnly && url.servers.length > 1) throw new NotPrimaryError('it is read-only');

    this.leases.set(client, {
      route: this,
      query: (statement, values) => client.query(statement, values).catch((error) => this.fail(error)),
      release: (discard) => client.release(discard),
    });
  }

  private async stateOf(client: pg.PoolClient & Greeted): Promise<{ isStandby: boolean; isReadOnly: boolean }> {
    // From version 14 the greeting tells, which saves a round trip. A pooler's greeting may be an old one.
    const { in_hot_standby, default_transaction_read_only } = client.greeting;
    if (this.isPooled === false && in_hot_standby)
      return { isStandby: in_hot_standby === 'on', isReadOnly: default_transaction_read_only === 'on' };

    const { rows } = await client.query({
      text: `select pg_backend_pid() as "process", pg_is_in_recovery() as "isStandby",
        current_setting('transaction_read_only')::boolean as "isReadOnly"`,
      query_timeout: CONNECT_TIMEOUT,
    } as pg.QueryConfig);
    // A pooler makes up the process id that it greets with, as no one process will serve this client.
    this.isPooled ||= rows[0].process !== client.processID;
    return rows[0];
  }

  /** When one connection turns out read-only or silent, so are the others, and the name may point elsewhere by now. */
  private fail(error: Error): never {
    if (errorCodeOf(error) === READ_ONLY_TRANSACTION || error.message === 'Query read timeout')
      this.leases = new WeakMap();
    throw error;
  }
}

/** What a client learned while it connected. */
interface Greeted {
  greeting: Partial<Record<string, string>>;
  checkChannelBinding: (() => void) | undefined;
  processID?: number;
}

function clientClassFor({ url, server, tls }: Way): new () => pg.Client {
  const types = new pg.TypeOverrides();
  // Times and counts are far below 2^53.
  types.setTypeParser(pg.types.builtins.INT8, Number);

  return class extends pg.Client implements Greeted {
    greeting: Greeted['greeting'] = {};
    checkChannelBinding: Greeted['checkChannelBinding'];

    constructor() {
      super({
        connectionString: url.forDriver(server),
        ssl: tls?.options() ?? false,
        enableChannelBinding: tls && tls.channelBinding !== 'disable',
        types,
        keepAlive: true,
        query_timeout: 30 * SECOND,
      });
      if (tls?.channelBinding === 'require') this.checkChannelBinding = insistOnChannelBinding(this);
      this.on('error', () => undefined);
      this.connection.on('parameterStatus', ({ parameterName, parameterValue }) => {
        this.greeting[parameterName] = parameterValue;
      });
    }
  };
}
