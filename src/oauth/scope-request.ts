// From a request's `scope`, `scope_data` and `resource` to what may be granted.

import { kindOf } from '../apps/client-kinds.js';
import type { CallingClient } from '../store/apps/clients.js';
import type { Api } from '../store/oauth/apis.js';
import type { OperatorScope } from '../store/oauth/scopes.js';
import type { OAuthDeps } from './deps.js';
import { invalidParameter, invalidScope, missingParameter, OAuthError, quote } from './errors.js';
import type { Params } from './params.js';
import { apisOpenToSelfRegistered, namedApis, requireUsableApis, scopesFor } from './resources.js';
import { isBuiltInScope, type RequestedScope, scopesLeftOut } from './scopes.js';

/** Tokens carry their scope and may not exceed 2,048 bytes. */
const MAX_SCOPE_LENGTH = 1000;
const MAX_NAMES_IN_HINT = 5;

export interface ReadScope {
  names: string[];
  /** Those that an OpenID Connect request asked for in vain. */
  dropped: string[];
  apis: Api[];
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
  deps: OAuthDeps,
  client: CallingClient,
  params: Params,
  subject: OperatorScope['subject'],
): Promise<ReadScope> {
  const { registersItself } = kindOf(client.settings);
  const given = params.optional('scope');
  const asked = given === undefined ? [] : parseScope(given);
  const named = await namedApis(deps, params);
  requireUsableApis(named, client);
  // Such a client has the operator's scopes only for an API, so where it names none, its scopes say which it means.
  const apis =
    registersItself && named.length === 0
      ? (await apisOpenToSelfRegistered(deps))
          .filter(({ scopes }) => scopes.some((name) => asked.includes(name)))
          .slice(0, 1)
      : named;
  const allowed = [
    ...client.application.allowedScopes,
    ...(registersItself ? apis.flatMap(({ scopes }) => scopes) : []),
  ];
  const subjects = await subjectsOf(deps, asked, allowed);
  const names = asked.filter((name) => subjects.get(name) === subject);
  const dropped = asked.filter((name) => !names.includes(name));
  // OpenID Connect Core §3.1.2.1 has values that are not understood ignored, and nobody can mend what an agent sends.
  if (!registersItself) for (const name of dropped) checkDroppable(name, subjects.get(name), names.includes('openid'));
  const unserved = names.length > 0 && apis.find((api) => scopesFor(api, names).length === 0);
  if (unserved) throw invalidScope(`None of it belongs to the resource ${quote(unserved.url)}.`);
  return { names: names.length > 0 ? names : await defaultScopes(deps, client, apis, allowed, subject), dropped, apis };
}

async function subjectsOf(
  { store }: OAuthDeps,
  names: string[],
  allowed: string[],
): Promise<Map<string, string | undefined>> {
  const operatorScopes = await store.scopes.findAll(names.filter((name) => allowed.includes(name)));
  return new Map(
    names.map((name) => [
      name,
      isBuiltInScope(name) ? 'user' : operatorScopes.find((scope) => scope.name === name)?.subject,
    ]),
  );
}

function checkDroppable(name: string, subject: string | undefined, dropsUnknown: boolean): void {
  if (subject === 'user') throw invalidScope(`Only a user can grant ${quote(name)}, by logging in.`);
  if (subject === 'client') throw invalidScope(`${quote(name)} is for the client_credentials grant only.`);
  if (dropsUnknown) return;
  const separatorHint = /[,+%]/.test(name) ? ' Put a space between scopes, and encode the value once.' : '';
  throw invalidScope(`${quote(name)} is unknown, or not allowed for this application.${separatorHint}`);
}

/** RFC 6749 §3.3. The APIs' scopes come first, then the client's own. An API without scopes learns who the user is. */
async function defaultScopes(
  deps: OAuthDeps,
  { settings }: CallingClient,
  apis: Api[],
  allowed: string[],
  subject: OperatorScope['subject'],
): Promise<string[]> {
  const choices = [
    apis.flatMap(({ scopes }) => scopes),
    settings.defaultScopes ?? [],
    apis.length > 0 ? ['profile:user_id'] : [],
  ];
  for (const choice of choices) {
    const subjects = await subjectsOf(deps, choice, allowed);
    const names = choice.filter((name) => subjects.get(name) === subject);
    if (names.length > 0) return parseScope(names.join(' '));
  }
  if (apis[0]) throw invalidScope(`${quote(apis[0].url)} has no scope that this client may have for itself.`);
  throw new OAuthError('invalid_request', missingParameter('scope').message, {
    consoleHint: 'For an app that sends none, give this client default scopes.',
  });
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
