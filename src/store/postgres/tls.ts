// What sslmode and its companions mean to psql: https://www.postgresql.org/docs/current/libpq-ssl.html
import { existsSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import { readTextFile } from '../../platform/files/text-file.js';
import { SetupError } from '../../platform/setup-error.js';
import type { PostgresUrl } from './url.js';

const MAX_PEM_BYTES = 4 * 1024 * 1024;
const MODES = ['disable', 'allow', 'prefer', 'require', 'no-verify', 'verify-ca', 'verify-full'];
const SYSTEM_AUTHORITIES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];

/** How much of the server's certificate is checked. */
export type Verification = 'nothing' | 'authority' | 'authority-and-name';

export interface TlsPolicy {
  /** As the operator asked for it, if they did. */
  mode: string | undefined;
  /** Whether to use TLS at the first try, and at a second if the server will not have it so. */
  tries: boolean[];
  verification: Verification;
  channelBinding: 'disable' | 'prefer' | 'require';
  options(): ConnectionOptions;
}

export function tlsPolicyOf({ parameters }: PostgresUrl): TlsPolicy {
  const { sslrootcert, sslcert, sslkey } = parameters;
  const mode = modeOf(parameters);
  if (sslrootcert === 'system' && mode !== 'verify-full') {
    throw new SetupError(
      'sslrootcert=system in --database-url needs sslmode=verify-full, since anyone can get a certificate from a public authority. Set that, or name the file of your own authority.',
    );
  }
  const channelBinding = channelBindingOf(parameters);
  const verification = verificationOf(mode, Boolean(sslrootcert));
  const usesFiles = mode !== 'disable';
  const [ca, cert, key] = [
    pemReader(usesFiles && (sslrootcert === 'system' ? systemAuthorities() : sslrootcert), 'sslrootcert'),
    pemReader(usesFiles && sslcert, 'sslcert'),
    pemReader(usesFiles && sslkey, 'sslkey'),
  ];
  return {
    mode,
    tries: triesOf(mode, channelBinding === 'require' || parameters.sslnegotiation === 'direct'),
    verification,
    channelBinding,
    options: () => ({
      ca: ca(),
      cert: cert(),
      key: key(),
      ...(verification === 'nothing' && { rejectUnauthorized: false }),
      ...(verification === 'authority' && { checkServerIdentity: () => undefined }),
    }),
  };
}

function modeOf(parameters: PostgresUrl['parameters']): string | undefined {
  const { sslmode, ssl, sslrootcert, sslcert, sslkey, sslnegotiation } = parameters;
  // A misspelt mode gets the safest meaning.
  const known = (asked: string): string => MODES.find((mode) => mode === asked.trim().toLowerCase()) ?? 'verify-full';
  if (sslmode) return known(sslmode);
  if (sslrootcert || sslcert || sslkey) return 'verify-full';
  // The driver's own parameter, which is mostly "true".
  if (ssl) return ssl === '0' || ssl === 'false' ? 'disable' : known(ssl);
  return sslnegotiation === 'direct' ? 'verify-full' : MODES.find((mode) => mode === process.env.PGSSLMODE);
}

function channelBindingOf({ channel_binding }: PostgresUrl['parameters']): TlsPolicy['channelBinding'] {
  const asked = channel_binding?.trim().toLowerCase() || 'disable';
  if (asked === 'disable' || asked === 'prefer' || asked === 'require') return asked;
  throw new SetupError('channel_binding in --database-url is not valid. Use require, prefer or disable.');
}

function triesOf(mode: string | undefined, needsTls: boolean): boolean[] {
  if (mode === 'disable') return [false];
  if (needsTls) return [true];
  if (mode === 'prefer') return [true, false];
  return mode === undefined || mode === 'allow' ? [false, true] : [true];
}

function verificationOf(mode: string | undefined, namesAuthority: boolean): Verification {
  // A public authority vouches for anyone, so without one of the operator's own only the name proves anything.
  if (mode === 'verify-full' || (mode === 'verify-ca' && !namesAuthority)) return 'authority-and-name';
  return namesAuthority && mode !== 'no-verify' ? 'authority' : 'nothing';
}

/** Where the system has no list, Node's own stands in. */
function systemAuthorities(): string | undefined {
  return process.env.SSL_CERT_FILE || SYSTEM_AUTHORITIES.find((path) => existsSync(path));
}

/** Each new connection reads the file again, since certificates are renewed while a server runs. */
function pemReader(path: string | false | undefined, parameter: string): () => string | undefined {
  if (!path) return () => undefined;
  const read = (): string => {
    // A key given in place of its file's name must not end up in a message.
    const pem = path.includes('-----BEGIN') ? '' : readTextFile(path, `${parameter} file`, MAX_PEM_BYTES);
    if (pem.includes('-----BEGIN')) return pem;
    throw new SetupError(
      `${parameter} in --database-url does not name a certificate or key. Name a file in PEM format.`,
    );
  };
  let latest = read();
  return () => {
    try {
      latest = read();
    } catch {
      // It is being replaced.
    }
    return latest;
  };
}
