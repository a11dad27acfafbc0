import type pg from 'pg';
import { SetupError } from '../../platform/setup-error.js';
import { type Failure, UnreachableError, wantsOtherEncryption } from './failures.js';
import { type Lease, Route } from './route.js';
import { type TlsPolicy, tlsPolicyOf } from './tls.js';
import { isSocket, type PostgresUrl, parsePostgresUrl } from './url.js';

/** Lends connections to whichever of a URL's servers is the primary. */
export class Connections {
  readonly url: PostgresUrl;
  readonly tls: TlsPolicy;
  /** For each server, the ways to try. */
  private readonly routes: Route[][];
  /** It is kept while it works, so that a dead server earlier in the list delays nobody. */
  private current: Route | undefined;

  constructor(text: string, { acceptsStandby = false }: { acceptsStandby?: boolean } = {}) {
    const url = parsePostgresUrl(text);
    if (!url)
      throw new SetupError(
        '--database-url is not valid. Use postgres://USER:PASSWORD@HOST/DATABASE, with the password percent-encoded.',
      );
    const tls = tlsPolicyOf(url);
    this.url = url;
    this.tls = tls;
    this.routes = url.servers.map((server) =>
      (isSocket(server) ? [false] : tls.tries).map((usesTls) => {
        if (!usesTls && tls.channelBinding === 'require') {
          throw new SetupError(
            'channel_binding=require in --database-url needs TLS, which a socket or sslmode=disable rules out. Leave one of them out.',
          );
        }
        return new Route({ url, server, tls: usesTls ? tls : undefined, acceptsStandby });
      }),
    );
  }

  async connect(): Promise<Lease> {
    const route = this.current;
    if (!route) return this.search();
    try {
      return await route.lease();
    } catch (error) {
      // All its connections are busy, which another server would not mend.
      if (error instanceof Error && error.message === 'timeout exceeded when trying to connect') throw error;
      return this.search({ route, error });
    }
  }

  async query<Row extends pg.QueryResultRow>(statement: string): Promise<Row[]> {
    const lease = await this.connect();
    return (await lease.query<Row>(statement).finally(lease.release)).rows;
  }

  async end(): Promise<void> {
    await Promise.all(this.routes.flat().map((route) => route.end()));
  }

  private async search(known?: Failure): Promise<Lease> {
    const failures: Failure[] = [];
    for (const routes of this.routes) {
      for (const route of routes) {
        try {
          if (route === known?.route) throw known.error;
          const lease = await route.lease();
          this.current = route;
          return lease;
        } catch (error) {
          failures.push({ route, error });
          if (!wantsOtherEncryption(error)) break;
        }
      }
    }
    throw new UnreachableError(this.url, failures);
  }
}
