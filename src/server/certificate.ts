import { createPrivateKey, X509Certificate } from 'node:crypto';
import { statSync } from 'node:fs';
import { createSecureContext, type Server } from 'node:tls';
import type { Logger } from 'pino';
import { SECOND } from '../platform/clock.js';
import { type Repeating, repeat } from '../platform/repeat.js';
import { errorCodeOf, reasonOf, SetupError } from '../platform/setup-error.js';
import { type PemFile, pemFile } from './settings/values.js';

const RENEWAL_CHECK_INTERVAL = 2 * SECOND;

export interface CertificateFiles {
  cert: PemFile;
  key: PemFile;
}

export interface KeyPair {
  cert: string;
  key: string;
}

export function checkedPair(files: CertificateFiles): KeyPair {
  const pair = { cert: files.cert.text, key: files.key.text };
  let fault = 'they do not belong together';
  try {
    createSecureContext(pair);
    // OpenSSL takes an RSA key beside an EC certificate, and then fails every handshake.
    if (new X509Certificate(pair.cert).checkPrivateKey(createPrivateKey(pair.key))) return pair;
  } catch (error) {
    fault = errorCodeOf(error);
  }
  throw new SetupError(
    `--tls-cert and --tls-key cannot be used (${fault}). Give a certificate and its own key, with no passphrase.`,
  );
}

/** Reads the paths again and again, since a watch on a file misses a swapped symbolic link. */
export function followRenewals(servers: Server[], first: CertificateFiles, log: Logger): Repeating {
  // A pipe can be read only once.
  const reader = (file: PemFile): (() => PemFile) =>
    statSync(file.path, { throwIfNoEntry: false })?.isFile() ? () => pemFile(file.path) : () => file;
  const [readCert, readKey] = [reader(first.cert), reader(first.key)];
  let served = first;
  let lastWarning = '';

  async function renew(): Promise<void> {
    const files = { cert: readCert(), key: readKey() };
    if (files.cert.text !== served.cert.text || files.key.text !== served.key.text) {
      const pair = checkedPair(files);
      for (const server of servers) server.setSecureContext(pair);
      served = files;
      log.info(`Serving a renewed certificate, valid until ${new X509Certificate(files.cert.text).validTo}`);
    }
    lastWarning = '';
  }

  return repeat(RENEWAL_CHECK_INTERVAL, renew, (error) => {
    const warning = `The TLS files have changed, but the old certificate stays in use. ${reasonOf(error)}`;
    if (warning !== lastWarning) log.warn(warning);
    lastWarning = warning;
  });
}
