// A script reads a thing, changes one field, and sends all of it back.
import { isDeepStrictEqual } from 'node:util';
import { invalidParameter, OAuthError } from '../../oauth/errors.js';
import type { JsonSchema, Shape } from './shapes.js';

export type Fields = Record<string, unknown>;

const takenBy = new WeakMap<Shape, Set<string>>();

function fieldsIn({ properties = {}, anyOf = [] }: JsonSchema): string[] {
  return [...Object.keys(properties), ...anyOf.flatMap(fieldsIn)];
}

export function refuseRoles(given: Fields): void {
  if ('admin' in given || 'adminRole' in given)
    throw new OAuthError('forbidden', "No key can change who is an admin. Use 'foyer users allow-admin'.");
}

/** Leaves out the fields that only an answer has, once it has seen that each is as it is now. */
export async function withoutReadOnly(changes: Shape, given: Fields, read: () => Promise<Fields>): Promise<Fields> {
  const taken = takenBy.get(changes) ?? new Set(fieldsIn(changes.describe()));
  takenBy.set(changes, taken);
  if (Object.keys(given).every((field) => taken.has(field))) return given;
  const current = await read();
  const isReadOnly = (field: string): boolean => !taken.has(field) && Object.hasOwn(current, field);
  // An answer's empty text may be one that no caller could have given.
  const isEcho = (field: string, value: unknown): boolean =>
    (isReadOnly(field) || value === '') && isDeepStrictEqual(value, current[field]);
  const rest = Object.fromEntries(Object.entries(given).filter(([field, value]) => !isEcho(field, value)));
  refuseRoles(rest);
  const changed = Object.keys(rest).find(isReadOnly);
  if (changed) throw invalidParameter(changed, 'It cannot change here. Leave it out.');
  return rest;
}
