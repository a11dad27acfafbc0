import { builtInScopes, fieldsOf } from '../access/scope-fields.js';

export { fieldsOf, type ProfileField } from '../access/scope-fields.js';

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
export const scopesLeftOut: readonly string[] = ['address', 'phone'];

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

export function needsConsent(scope: string): boolean {
  return !isBuiltInScope(scope) || fieldsOf(scope).length > 0;
}
