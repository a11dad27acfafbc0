import { refuse } from './setting-values.js';

export function databaseUrl(text: string): { postgres?: string; sqlite?: string } {
  if (/^postgres(ql)?:\/\//i.test(text) && URL.canParse(text)) return { postgres: text };
  const sqlite = /^sqlite:(?:\/\/)?([^:].*)$/i.exec(text)?.[1];
  return sqlite
    ? { sqlite }
    : refuse('Use postgres://USER:PASSWORD@HOST/DATABASE, with the password percent-encoded, or sqlite:PATH.');
}
