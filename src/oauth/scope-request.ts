// From a request's `scope` and `scope_data` to the scopes that may be granted.
import type { CallingClient } from '../store/apps/clients.js';
import type { OperatorScope } from '../store/oauth/scopes.js';
import type { OAuthDeps } from './deps.js';
import { invalidParameter, invalidScope, missingParameter, quote } from './errors.js';
import { isBuiltInScope, type RequestedScope, scopesLeftOut } from './scopes.js';

/** Tokens carry their scope and may not exceed 2,048 bytes. */
const MAX_SCOPE_LENGTH = 1000;
const MAX_NAMES_IN_HINT = 5;

export interface ReadScope {
  names: string[];
  /** Those that an OpenID Connect request asked for in vain. */
  dropped: string[];
}

/** The names in a `scope` parameter, in the order asked, each once. */
export function parseScope(text: string): string[] {
  if (text.length > MAX_SCOPE_LENGTH) throw invalidScope(`It is longer than ${MAX_SCOPE_LENGTH} characters.`);
  const names = [...new Set(text.split(/\s+/).filter(Boolean))];
  if (names.length === 0) throw invalidScope('It names no scope.');
  return names;
}

/** Refuses a scope that the application may not have for this subject: a user, or the client itself. */
export async function readScope(
  { store }: OAuthDeps,
  { application, settings }: CallingClient,
  given: string | undefined,
  subject: OperatorScope['subject'],
): Promise<ReadScope> {
  const asked = given === undefined ? (settings.defaultScopes ?? []) : parseScope(given);
  const operatorScopes = await store.scopes.findAll(asked.filter((name) => application.allowedScopes.includes(name)));
  const subjectOf = (name: string): string | undefined =>
    isBuiltInScope(name) ? 'user' : operatorScopes.find((scope) => scope.name === name)?.subject;
  const names = asked.filter((name) => subjectOf(name) === subject);
  if (given === undefined) {
    // RFC 6749 §3.3
    if (names.length === 0) throw missingParameter('scope');
    return { names: parseScope(names.join(' ')), dropped: [] };
  }

  const others = asked.filter((name) => !names.includes(name));
  for (const name of others) {
    if (subjectOf(name) === 'user') throw invalidScope(`Only a user can grant ${quote(name)}, by logging in.`);
    if (subjectOf(name) === 'client') throw invalidScope(`${quote(name)} is for the client_credentials grant only.`);
    // OpenID Connect Core §3.1.2.1: values that are not understood are ignored.
    if (names.includes('openid')) continue;
    const separatorHint = /[,+%]/.test(name) ? ' Put a space between scopes, and encode the value once.' : '';
    throw invalidScope(`${quote(name)} is unknown, or not allowed for this application.${separatorHint}`);
  }
  return { names, dropped: others };
}

/** Tells the application's developers. Anyone can send a request, so only what looks like a short name is repeated. */
export function noteDroppedScopes(
  { activity }: OAuthDeps,
  { application }: CallingClient,
  dropped: string[],
  request: { requestId: string; route: string },
): void {
  if (dropped.length === 0) return;
  const shown = dropped
    .slice(0, MAX_NAMES_IN_HINT)
    .map((name) => (/^[\w:./,-]{1,40}$/.test(name) ? name : '[withheld]'));
  const reason = dropped.every((name) => scopesLeftOut.includes(name))
    ? 'This server keeps no such data.'
    : 'The operator defines scopes, and allows each to an application.';
  const cause = `The login went on without: ${shown.join(' ')}${dropped.length > shown.length ? ' and more' : ''}. ${reason}`;
  activity.noteHint(application.id, { ...request, error: 'scope', cause });
}

/** Pairs each scope with what `scope_data` says of it. A scope is essential unless it says otherwise. */
export function applyScopeData(names: string[], scopeData: string | undefined): RequestedScope[] {
  const data = scopeData === undefined ? {} : parseScopeData(scopeData);
  return names.map((name) => {
    const entry = Object.hasOwn(data, name) ? data[name] : undefined;
    const essential = isObject(entry) ? entry.essential : undefined;
    return { name, essential: essential !== false && essential !== 'false' };
  });
}

function parseScopeData(text: string): Record<string, unknown> {
  try {
    const data: unknown = JSON.parse(text);
    if (isObject(data)) return data;
  } catch {
    // Refused below, like JSON of the wrong shape.
  }
  throw invalidParameter('scope_data', 'It must be a JSON object with a key for each scope.');
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
