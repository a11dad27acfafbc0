import { extraProfileWith } from '../../accounts/outside/details.js';
import { checkImportedHash } from '../../accounts/passwords/imported-hashes.js';
import { checkName, checkPostalCode } from '../../accounts/profile-fields.js';
import { toUsername } from '../../accounts/usernames.js';
import { checkEmail, emailKeyOf } from '../../platform/email-address.js';
import {
  MAX_ACCOUNT_ID_LENGTH,
  MAX_NAME_LENGTH,
  MAX_PASSWORD_LENGTH,
  MAX_POSTAL_CODE_LENGTH,
} from '../../platform/limits.js';
import { lengthOf, tidyLine } from '../../platform/typed-text.js';
import type { NewUser } from '../../store/accounts/users.js';
import { type AccountField, accountFields, readAccountField } from '../account-fields.js';
import type { Column, RawRow } from './columns.js';

// Many systems keep the hash, or a stand-in for none, under "password". Taken for one, it would let a stranger in.
const HASH_SHAPES = [
  /^(\$[\w-]{1,16}\$|\{[\w-]{1,16}\}|(pbkdf2|argon2|bcrypt|scrypt|md5|sha\d+)\w*[$:]).{20}/i,
  /^\*?[0-9a-f]{32,}(:.*)?$/i,
  /^[A-Za-z0-9+/]{22,}={1,2}$/,
];
const NO_PASSWORD = /^(<?\(?null\)?>?|\\N|none|nil|nan|undefined|false|#?n\/?a|[-*!?.x0]*|![a-z0-9]{40})$/i;

const extraColumns: [AccountField, Column, label: string][] = [
  ['username', 'username', 'username'],
  ['givenName', 'firstName', 'first name'],
  ['familyName', 'lastName', 'last name'],
  ['picture', 'picture', 'picture'],
];

const NO_PASSWORD_ADVICE = 'If they sign in elsewhere, add --allow-no-password.';

const hashProblems = {
  hashUnknown: 'The hash is not bcrypt, Argon2 or Django PBKDF2, or it was cut short.',
  hashCost: 'The cost of the hash is out of the range that Foyer accepts.',
};

/** `passwordHash` is empty while there is only a `password`, and null for an account that signs in elsewhere. */
export interface ImportedUser extends NewUser {
  password?: string;
}

/** The user that a row describes, or what is wrong with it. No message repeats a cell, which could be a password. */
export function checkRow({ cells, problem }: RawRow, allowsNoPassword: boolean): ImportedUser | string {
  if (problem) return problem;
  if (Object.values(cells).some((cell) => cell.includes('\uFFFD')))
    return 'It has bytes that are not valid text. Save the file as UTF-8, or give --encoding.';
  const secret = secretIn(cells);
  const signsInElsewhere = allowsNoPassword && secret === undefined;
  const { value: email = null, problem: emailProblem } = checkEmail(cells.email ?? '');
  if (emailProblem === 'emailMissing' && !signsInElsewhere)
    return `The email address is missing.${secret === undefined && cells.accountId ? ` ${NO_PASSWORD_ADVICE}` : ''}`;
  if (emailProblem && emailProblem !== 'emailMissing') return 'The email address is not like name@example.com.';
  const fullName = tidyLine(cells.name ?? '') || tidyLine(`${cells.firstName ?? ''} ${cells.lastName ?? ''}`);
  const name = checkName(fullName || (email && !signsInElsewhere ? email.slice(0, email.indexOf('@')) : ''));
  if (name.problem && name.problem !== 'nameMissing') return `The name is over ${MAX_NAME_LENGTH} characters.`;
  const postalCode = checkPostalCode(withoutPointZero(cells.postalCode));
  if (postalCode.problem) return `The postal code is over ${MAX_POSTAL_CODE_LENGTH} characters.`;
  const [username, givenName, familyName, picture] = extraColumns.map(([field, column]) =>
    readAccountField(field, cells[column] ?? ''),
  );
  const unfit = extraColumns[[username, givenName, familyName, picture].indexOf(undefined)];
  if (unfit) return `The ${unfit[2]} cannot be used. ${accountFields[unfit[0]].remedy}`;
  const accountId = withoutPointZero(cells.accountId);
  if (accountId.length > MAX_ACCOUNT_ID_LENGTH) return `The account id is over ${MAX_ACCOUNT_ID_LENGTH} characters.`;
  if (/^\d[.,]\d+E\+\d+$/i.test(accountId))
    return 'A spreadsheet has rounded the account id. Export that column as text.';
  const emailVerified = switchIn(cells.emailVerified, true);
  const active = switchIn(cells.active, true);
  const disabled = active === undefined ? undefined : !active || switchIn(cells.disabled, false);
  if (emailVerified === undefined || disabled === undefined)
    return 'Use true or false for email_verified, active and disabled.';

  if (typeof secret === 'string') return secret;
  if (!secret && !signsInElsewhere) return `It has neither a password nor a password hash. ${NO_PASSWORD_ADVICE}`;
  if (!secret && !accountId) return 'It has no password, so it needs an account id to be found by.';
  return {
    email,
    emailKey: email && emailKeyOf(email),
    name: name.value ?? null,
    postalCode: postalCode.value || null,
    username: username ? toUsername(username) : undefined,
    extraProfile: extraProfileWith({}, { givenName, familyName, picture }),
    externalId: accountId || null,
    emailVerified: emailVerified && email !== null,
    disabled,
    passwordHash: null,
    ...secret,
  };
}

/** Data tools write 1001 as 1001.0 once its column has an empty cell. */
function withoutPointZero(cell = ''): string {
  return tidyLine(cell).replace(/^(\d+)\.0$/, '$1');
}

function secretIn({
  password = '',
  passwordHash = '',
}: RawRow['cells']): Pick<ImportedUser, 'password' | 'passwordHash'> | string | undefined {
  const hash = passwordHash.trim() || (HASH_SHAPES.some((shape) => shape.test(password.trim())) ? password : '');
  if (hash) {
    const checked = checkImportedHash(hash);
    return checked.problem ? hashProblems[checked.problem] : { passwordHash: checked.value };
  }
  if (NO_PASSWORD.test(password.trim())) return undefined;
  return lengthOf(password) > MAX_PASSWORD_LENGTH
    ? `The password is over ${MAX_PASSWORD_LENGTH} characters.`
    : { password, passwordHash: '' };
}

function switchIn(cell: string | undefined, fallback: boolean): boolean | undefined {
  const text = cell?.trim() ?? '';
  if (text === '') return fallback;
  if (/^(true|t|yes|y|1|wahr|vrai)$/i.test(text)) return true;
  return /^(false|f|no|n|0|falsch|faux)$/i.test(text) ? false : undefined;
}
