import type { Profile } from '../store/accounts/users.js';
import type { Application } from '../store/apps/applications.js';
import type { OperatorScope } from '../store/oauth/scopes.js';
import type { Store } from '../store/store.js';
import { invalidParameter, invalidScope, quote } from './errors.js';

/** Tokens carry their scope and may not exceed 2,048 bytes. */
const MAX_SCOPE_LENGTH = 1000;

export type ProfileField = keyof Profile;

/** What each built-in scope reads besides the user id. One that reads nothing more needs no consent. */
const builtInScopes: ReadonlyMap<string, ProfileField[]> = new Map([
  ['profile', ['name', 'email']],
  ['profile:user_id', []],
  ['postal_code', ['postalCode']],
  ['openid', []],
  ['email', ['email']],
  // Accepted because OpenID Connect clients ask for it. Refresh tokens come with or without it.
  ['offline_access', []],
]);

export const builtInScopeNames: string[] = [...builtInScopes.keys()];

export interface RequestedScope {
  name: string;
  /** The user cannot untick an essential scope. */
  essential: boolean;
}

export function isBuiltInScope(name: string): boolean {
  return builtInScopes.has(name);
}

export function isProfileScope(name: string): boolean {
  return isBuiltInScope(name) && name !== 'offline_access';
}

/** Standard scopes for data that Foyer does not keep. OpenID Connect Core §5.4 lets a provider leave them out. */
const scopesLeftOut: readonly string[] = ['address', 'phone'];

/** The names that count, in a request that is OpenID Connect's: one that has `openid`, unless said otherwise. */
export function withoutLeftOut(names: string[], isOpenId: boolean = names.includes('openid')): string[] {
  return isOpenId ? names.filter((name) => !scopesLeftOut.includes(name)) : names;
}

/** Kept for the built-in scopes of later releases, which must not take a name that an operator has. */
const RESERVED_PREFIX = 'foyer:';

/** Why an operator's scope cannot have this name. RFC 6749 §3.3 allows more, but nothing we issue holds + & % or =. */
export function scopeNameProblem(name: string): string | undefined {
  if (!/^[\w.:/@*~|-]{1,100}$/.test(name)) return 'Use 1 to 100 letters, digits and characters from _.:/@*~|-';
  if (name.startsWith(RESERVED_PREFIX))
    return `Names that start with ${RESERVED_PREFIX} are kept for built-in scopes. Choose another.`;
  return isBuiltInScope(name) || scopesLeftOut.includes(name)
    ? 'This name belongs to a built-in scope. Choose another.'
    : undefined;
}

export function fieldsOf(scope: string): ProfileField[] {
  return builtInScopes.get(scope) ?? [];
}

export function needsConsent(scope: string): boolean {
  return !isBuiltInScope(scope) || fieldsOf(scope).length > 0;
}

/** The names in a `scope` parameter, in the order asked, each once. */
export function parseScope(text: string): string[] {
  if (text.length > MAX_SCOPE_LENGTH) throw invalidScope(`It is longer than ${MAX_SCOPE_LENGTH} characters.`);
  const names = [...new Set(text.split(/\s+/).filter(Boolean))];
  if (names.length === 0) throw invalidScope('It names no scope.');
  return names;
}

/** Refuses a scope that the application may not have for this subject: a user, or the client itself. */
export async function checkScopes(
  { store }: { store: Store },
  application: Pick<Application, 'allowedScopes'>,
  names: string[],
  subject: OperatorScope['subject'],
): Promise<void> {
  const operatorScopes = await store.scopes.findAll(names.filter((name) => application.allowedScopes.includes(name)));
  for (const name of names) {
    const actual = isBuiltInScope(name) ? 'user' : operatorScopes.find((scope) => scope.name === name)?.subject;
    if (actual === subject) continue;
    if (actual === 'user') throw invalidScope(`Only a user can grant ${quote(name)}, by logging in.`);
    if (actual === 'client') throw invalidScope(`${quote(name)} is for the client_credentials grant only.`);
    const separatorHint = /[,+%]/.test(name) ? ' Put a space between scopes, and encode the value once.' : '';
    throw invalidScope(`${quote(name)} is unknown, or not allowed for this application.${separatorHint}`);
  }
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
