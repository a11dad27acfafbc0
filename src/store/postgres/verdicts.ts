// What the facts about a database mean for a start.
import { SetupError } from '../../platform/setup-error.js';
import type { PostgresFacts } from './inspect.js';
import type { TlsPolicy } from './tls.js';

export function refuseNarrowEncoding({ place, encoding }: PostgresFacts): void {
  // SQL_ASCII stores whatever bytes it is given, so nothing is lost in it.
  if (encoding === 'UTF8' || encoding === 'SQL_ASCII') return;
  throw new SetupError(
    `The database at ${place} has the encoding ${encoding}, which cannot hold every name. ` +
      "Make one with CREATE DATABASE … ENCODING 'UTF8' TEMPLATE template0, and move any data there with pg_dump.",
  );
}

export function refuseMissingInstallation(facts: PostgresFacts): void {
  if (facts.installation) return;
  const remedy = facts.installationsElsewhere.length
    ? `There is one in ${elsewhere(facts)}. Use the user and search_path that "foyer serve" uses.`
    : 'Check --database-url, and start "foyer serve" once first.';
  throw new SetupError(
    `The PostgreSQL database at ${facts.place} holds no Foyer installation on the search path (${facts.searchPath}). ${remedy}`,
  );
}

export function warningsOf(facts: PostgresFacts, tls: TlsPolicy): string[] {
  return [
    tlsWarningOf(facts, tls),
    facts.isReadOnly && 'The database is read-only, so nobody can log in. Turn off its default_transaction_read_only.',
    facts.missingGrant &&
      `Requests will fail for lack of rights in PostgreSQL. As the tables' owner, run: ${facts.missingGrant}`,
    !facts.installation &&
      facts.installationsElsewhere.length > 0 &&
      `This is a new installation, as there was none on the search path (${facts.searchPath}). If you meant the one in ${elsewhere(facts)}, set the search_path to it.`,
  ].filter((warning) => typeof warning === 'string');
}

function tlsWarningOf(
  { usesTls, usesSocket, isVerified, verification }: PostgresFacts,
  { mode }: TlsPolicy,
): string | false {
  const askedForTls = mode !== undefined && mode !== 'disable';
  if (isVerified || usesSocket || !(usesTls || askedForTls)) return false;
  if (!usesTls)
    return `The connection to PostgreSQL is not encrypted, which sslmode=${mode} allows. Use sslmode=verify-full, or sslmode=disable if that is meant.`;
  return verification === 'authority'
    ? "PostgreSQL's name is not verified, so any server with a certificate from the same authority could pose as it. Use sslmode=verify-full."
    : 'The PostgreSQL server is not verified, so another on the way could pose as it. Use sslmode=verify-full, with sslrootcert=FILE if its authority is private.';
}

function elsewhere({ installationsElsewhere }: PostgresFacts): string {
  return `the schema ${installationsElsewhere.map((schema) => `"${schema}"`).join(' or ')}`;
}
