import { accountIdProblem, claimNameProblem, fitsClaimsLimit, MAX_CLAIMS_BYTES } from '../../../accounts/claims.js';
import { extraProfileWith } from '../../../accounts/outside/details.js';
import { checkName, checkPostalCode } from '../../../accounts/profile-fields.js';
import { toUsername } from '../../../accounts/usernames.js';
import { checkEmail, emailKeyOf } from '../../../platform/email-address.js';
import { MAX_NAME_LENGTH, MAX_POSTAL_CODE_LENGTH } from '../../../platform/limits.js';
import { tidyLine } from '../../../platform/typed-text.js';
import type { NewUser } from '../../../store/accounts/users.js';
import { type AccountField, accountFields, readAccountField } from '../../account-fields.js';
import type { Row } from '../columns/column-set.js';
import type { TextField } from '../columns/fields.js';
import type { Context } from '../sources/source.js';
import { type Credential, credentialOf, totpSecretOf } from './credentials.js';

const extraColumns: [AccountField, TextField, label: string][] = [
  ['username', 'username', 'username'],
  ['givenName', 'given_name', 'first name'],
  ['familyName', 'family_name', 'last name'],
  ['picture', 'picture', 'picture'],
];

export const NO_PASSWORD_ADVICE = 'If they sign in elsewhere, add --allow-no-password.';
/** In an export, the hash of an account that signs in here and has no password yet. */
export const UNSET_MARK = '!';

export interface ImportedUser {
  row: Row;
  profile: Omit<NewUser, 'passwordHash'>;
  /** False for a name that was made from the address. */
  hasName: boolean;
  /** Undefined for an account that signs in elsewhere, and empty for one that needs a reset. */
  credential: Credential | undefined;
  totpSecret: string | undefined;
}

/** The user that a row describes, or what is wrong with it. No message repeats a cell, which could be a password. */
export function checkRow(row: Row, context: Context, allowsNoPassword: boolean): ImportedUser | string {
  const { cells, problem } = row;
  if (problem) return problem;
  if (Object.values(cells).some((cell) => cell.includes('\uFFFD')))
    return 'It has bytes that are not valid text. Save the file as UTF-8, or give --encoding.';
  const credential = credentialOf(row, context);
  const hasNone = typeof credential !== 'string' && !credential.hash && !credential.password;
  const signsInElsewhere = allowsNoPassword && hasNone && cells.password_hash !== UNSET_MARK;
  const { value: email = null, problem: emailProblem } = checkEmail(cells.email ?? '');
  if (emailProblem === 'emailMissing' && !signsInElsewhere)
    return `The email address is missing.${hasNone && cells.account_id ? ` ${NO_PASSWORD_ADVICE}` : ''}`;
  if (emailProblem && emailProblem !== 'emailMissing') return 'The email address is not like name@example.com.';
  const fullName = tidyLine(cells.name ?? '') || tidyLine(`${cells.given_name ?? ''} ${cells.family_name ?? ''}`);
  const name = checkName(fullName || (email && !signsInElsewhere ? email.slice(0, email.indexOf('@')) : ''));
  if (name.problem && name.problem !== 'nameMissing') return `The name is over ${MAX_NAME_LENGTH} characters.`;
  const postalCode = checkPostalCode(withoutPointZero(cells.postal_code));
  if (postalCode.problem) return `The postal code is over ${MAX_POSTAL_CODE_LENGTH} characters.`;
  const extras = extraColumns.map(([field, column]) => (cells[column] ? readAccountField(field, cells[column]) : null));
  const unfit = extraColumns[extras.indexOf(undefined)];
  if (unfit) return `The ${unfit[2]} cannot be used. ${accountFields[unfit[0]].remedy}`;
  const [username, givenName, familyName, picture] = extras;
  const accountId = withoutPointZero(cells.account_id);
  const idProblem = accountId && accountIdProblem(accountId);
  if (idProblem) return `The account id cannot be used. ${idProblem}`;
  if (/^\d([.,]\d+)?E\+\d+$/i.test(accountId))
    return 'A spreadsheet has rounded the account id. Export that column as text.';
  const { claims } = row;
  if (claims && !fitsClaimsLimit(claims))
    return `Its claims are over ${MAX_CLAIMS_BYTES} bytes as JSON. Leave some out.`;
  const claimProblem = claims && Object.keys(claims).map(claimNameProblem).find(Boolean);
  if (claimProblem) return `The name of a claim cannot be used. ${claimProblem}`;
  if (typeof credential === 'string') return credential;
  if (signsInElsewhere && !accountId) return 'It has no password, so it needs an account id to be found by.';

  const profile = {
    email,
    emailKey: email && emailKeyOf(email),
    name: name.value ?? null,
    postalCode: postalCode.value || null,
    username: username ? toUsername(username) : undefined,
    extraProfile: extraProfileWith({}, { givenName, familyName, picture }),
    externalId: accountId || null,
    emailVerified: (row.emailVerified ?? true) && email !== null,
    disabled: row.disabled ?? false,
    claims,
  };
  const totpSecret = totpSecretOf(row);
  return { row, profile, hasName: fullName !== '', credential: signsInElsewhere ? undefined : credential, totpSecret };
}

/** Data tools write 1001 as 1001.0 once its column has an empty cell. */
export function withoutPointZero(cell: string = ''): string {
  return cell && tidyLine(cell).replace(/^(\d+)\.0$/, '$1');
}
