import { isReadablePostgresUrl } from '../../operator/installation/location.js';
import { hasSpilledPassword, SPILLED_PASSWORD_ADVICE } from '../../platform/url-password.js';
import { refuse } from './values.js';

export function databaseUrl(text: string): { postgres?: string; sqlite?: string } {
  if (/^postgres(ql)?:\/\//i.test(text)) {
    if (hasSpilledPassword(text)) refuse(SPILLED_PASSWORD_ADVICE);
    return isReadablePostgresUrl(text)
      ? { postgres: text }
      : refuse(
          'Its hosts and ports cannot be read. Use postgres://USER:PASSWORD@HOST:PORT/DATABASE, with commas between several hosts and the password percent-encoded.',
        );
  }
  const sqlite = /^sqlite:(?:\/\/)?([^:].*)$/i.exec(text)?.[1];
  return sqlite
    ? { sqlite }
    : refuse('Use postgres://USER:PASSWORD@HOST/DATABASE, with the password percent-encoded, or sqlite:PATH.');
}
