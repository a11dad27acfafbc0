import type { ProtectApiOptions } from './types.js';

const NAMES = ['issuer', 'resource', 'scopes', 'clientId', 'clientSecret', 'alwaysIntrospect', 'spendProof'];

export interface Settings extends ProtectApiOptions {
  scopes: string[];
  origin: string;
  metadataPath: string;
}

export function readOptions(options: ProtectApiOptions): Settings {
  const unknown = Object.keys(options ?? {}).find((name) => !NAMES.includes(name));
  if (unknown) throw new TypeError(`There is no option "${unknown}". The options are: ${NAMES.join(', ')}.`);
  const issuer = readUrl(options?.issuer, 'issuer', "Foyer's public URL, such as https://login.example.com");
  const resource = readUrl(options.resource, 'resource', "the API's public URL, such as https://api.example.com");
  const [clientId, clientSecret] = [options.clientId?.trim(), options.clientSecret?.trim()];
  if ((clientId !== undefined || clientSecret !== undefined || options.alwaysIntrospect) && !(clientId && clientSecret))
    throw new TypeError("To introspect, set both clientId and clientSecret, to those of one of the API's clients.");
  return {
    ...options,
    issuer: withoutSlash(issuer.href),
    resource: options.resource.trim().endsWith('/') ? resource.href : withoutSlash(resource.href),
    scopes: readScopes(options.scopes),
    clientId,
    clientSecret,
    origin: resource.origin,
    metadataPath: `/.well-known/oauth-protected-resource${withoutSlash(resource.pathname)}`,
  };
}

export function readScopes(given: string | readonly string[] = []): string[] {
  const lists = [given].flat();
  if (lists.some((list) => typeof list !== 'string' || !/^[\s!#-[\]-~]*$/.test(list)))
    throw new TypeError('Give scopes as names, such as "orders:read" or ["orders:read", "orders:write"].');
  return lists.flatMap((list) => list.split(/\s+/)).filter(Boolean);
}

export function withoutSlash(url: string): string {
  return url.replace(/\/$/, '');
}

export function parseUrl(text: unknown): URL | undefined {
  return typeof text === 'string' && URL.canParse(text) ? new URL(text) : undefined;
}

function readUrl(text: unknown, name: string, meaning: string): URL {
  const url = parseUrl(text);
  if (url && /^https?:$/.test(url.protocol) && url.href === url.origin + url.pathname) return url;
  throw new TypeError(`Set ${name} to ${meaning}, with no user name, query or fragment.`);
}
