// Why no connection could be made, and what to do about it.
import { OutageError } from '../../platform/outage-error.js';
import { errorCodeOf, reasonOf } from '../../platform/setup-error.js';
import { UnboundChannelError } from './channel-binding.js';
import { NotPrimaryError, type Route } from './route.js';
import { nameOf, type PostgresUrl } from './url.js';

const NO_TLS = /does not support SSL/;
/** PostgreSQL's words, and PgBouncer's. */
const REFUSED_AS_IS = /pg_hba\.conf|SSL required|connection is insecure/;

/** By the error's code or its words. */
const REMEDIES: [RegExp, string][] = [
  [/ERR_TLS_CERT_ALTNAME_INVALID/, 'Use a host name that its certificate has, or sslmode=verify-ca with sslrootcert.'],
  [/CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/, "Renew the server's certificate, or correct this machine's clock."],
  [
    /SELF_SIGNED|UNABLE_TO_(GET|VERIFY)/,
    "Give the file of its certificate's authority as sslrootcert in --database-url.",
  ],
  [NO_TLS, 'Turn on ssl in PostgreSQL, or use sslmode=disable on a network that you trust.'],
  [REFUSED_AS_IS, "Check sslmode in --database-url, and that the server's pg_hba.conf admits this machine and user."],
  [/^28|password|SASL/, 'Check the user and password in --database-url, with the password percent-encoded.'],
  [/unsupported startup parameter/, 'Leave it out of --database-url, and set it with ALTER ROLE … SET.'],
  [/^ENOENT/, "Check that PostgreSQL is running, and that its unix_socket_directories has the URL's folder."],
];

export interface Failure {
  route: Route;
  error: unknown;
}

/** Whether the server might take the same connection with TLS if it had none, or the other way round. */
export function wantsOtherEncryption(error: unknown): boolean {
  return NO_TLS.test(reasonOf(error)) || REFUSED_AS_IS.test(reasonOf(error));
}

/** An outage to a running server, whatever the cause. */
export class UnreachableError extends OutageError {
  readonly remedy: string;
  readonly foundStandby: boolean;

  constructor({ place }: PostgresUrl, failures: Failure[]) {
    // That a second try found no TLS says nothing of why the first was refused.
    const telling = failures.filter(({ route, error }, index) => {
      const isSecondTry = failures[index - 1]?.route.way.server === route.way.server;
      const hasSecondTry = failures[index + 1]?.route.way.server === route.way.server;
      return !((isSecondTry || hasSecondTry) && NO_TLS.test(reasonOf(error)));
    });
    const reasons = telling.map(({ route, error }) => {
      const reason = reasonOf(error) || errorCodeOf(error);
      return route.way.url.servers.length > 1 ? `${reason} (${nameOf(route.way.server)})` : reason;
    });
    super(place ? `Cannot reach PostgreSQL at ${place}: ${reasons.join('; ')}` : 'Cannot reach PostgreSQL');

    this.foundStandby = failures.some(({ error }) => error instanceof NotPrimaryError);
    const remedy =
      telling.map(({ error }) => remedyFor(error)).findLast(Boolean) ??
      'Check --database-url, and that the database exists.';
    this.remedy = place ? remedy : `${remedy} To be told more, write each @ in the URL's query as %40.`;
  }
}

function remedyFor(error: unknown): string | undefined {
  if (error instanceof NotPrimaryError) return 'Name the primary in --database-url, or list every server there.';
  if (error instanceof UnboundChannelError)
    return 'Give the user a scram-sha-256 password and have pg_hba.conf ask for it, or leave channel_binding out.';
  return REMEDIES.find(([pattern]) => pattern.test(`${errorCodeOf(error)} ${reasonOf(error)}`))?.[1];
}
