// What only the operator supplies. It has a record of its own, since it also holds for an account that signs in elsewhere.
import { GROUPS, groupsIn } from '../../accounts/groups.js';
import { type AccountDetails, applyDetails } from '../../accounts/outside/details.js';
import { UsernameTakenError } from '../../accounts/usernames.js';
import type { Claims, User } from '../../store/accounts/users.js';
import type { SeedPath } from './read.js';
import { accept, mistakeAt, type SeedRun } from './run.js';

type Fields = Record<string, string | string[] | null>;

const CLAIM = 'claims.';

/** Each claim is a field, and the groups are a list, so that a change to one is not held up by a change to another. */
function fieldsOf(
  {
    username = null,
    givenName = null,
    familyName = null,
    picture = null,
    language = null,
    claims = {},
  }: AccountDetails,
  names: string[],
): Fields {
  const others = names.map((name) => [CLAIM + name, Object.hasOwn(claims, name) ? JSON.stringify(claims[name]) : null]);
  return {
    username,
    givenName,
    familyName,
    picture,
    language,
    groups: groupsIn(claims),
    ...Object.fromEntries(others),
  };
}

function claimsIn(fields: Fields, names: string[], current: Claims): Claims {
  const groups = fields.groups as string[];
  const valueFor = (name: string): unknown => {
    if (name !== GROUPS) return fields[CLAIM + name] === null ? undefined : JSON.parse(String(fields[CLAIM + name]));
    return String(groups) === String(groupsIn(current)) ? current[GROUPS] : groups;
  };
  return Object.fromEntries(names.map((name) => [name, valueFor(name)]).filter(([, value]) => value !== undefined));
}

export async function seedExtras(
  run: SeedRun,
  userKey: string,
  given: AccountDetails,
  user: User,
  path: SeedPath,
): Promise<void> {
  const key = `${userKey} extras`;
  const all = [...new Set([...Object.keys(user.claims), ...Object.keys(given.claims ?? {}), GROUPS])];
  const names = all.filter((name) => name !== GROUPS);
  const [wanted, unset] = [fieldsOf(given, names), fieldsOf({}, names)];
  if (run.ledger.idOf(key) === undefined && JSON.stringify(wanted) === JSON.stringify(unset)) return;

  const current = fieldsOf(
    { ...user.extraProfile, username: user.username, language: user.language, claims: user.claims },
    names,
  );
  const merged = accept(run, path, await run.ledger.merge(key, `${user.id} extras`, wanted, current, unset));
  const { username, givenName, familyName, picture, language } = merged as AccountDetails;
  const claims = claimsIn(merged, all, user.claims);
  await applyDetails(run, user, { username, givenName, familyName, picture, language, claims }).catch(
    (error: unknown) => {
      if (!(error instanceof UsernameTakenError)) throw error;
      throw mistakeAt(
        run,
        [...path, 'username'],
        `${error.message} Choose another, or change theirs first, higher up in the file.`,
      );
    },
  );
}
