import { stringify } from 'csv-stringify/sync';
import { hasPassword } from '../../accounts/own-login.js';
import { UNSET_HASH } from '../../accounts/passwords/hash.js';
import { keyNeededBy } from '../../accounts/passwords/imported-hashes.js';
import { withoutSealedKey } from '../../accounts/passwords/sealed-hashes.js';
import { SetupError } from '../../platform/setup-error.js';
import type { User } from '../../store/accounts/users.js';
import type { Store } from '../../store/store.js';
import { auditOperator, type OperatorDeps } from '../deps.js';
import { guardCell, textOfCell } from './reading/cells.js';
import { UNSET_MARK } from './rows/check-row.js';

export type ExportFormat = 'csv' | 'jsonl' | 'xlsx';

const HEADER = ['email', 'name', 'postal_code', 'account_id', 'password_hash', 'email_verified', 'disabled'];
/** Written only where some account has one of them, and so are the claims. */
const EXTRA_HEADER = ['username', 'given_name', 'family_name', 'picture'];
/** A workbook is made in memory, and the import has to be able to read it back. */
const MAX_WORKBOOK_USERS = 50_000;

const needs = {
  pepper: 'Some hashes need a pepper, which is not exported. Give it to the import with --pepper.',
  signerKey: "Some hashes need Firebase's signer key, which is not exported. Give it to the import with --hash-config.",
  elsewhere: 'Some users sign in elsewhere. Give the import --allow-no-password to keep them so.',
};

type Fields = Record<string, string | boolean | object | null | undefined>;

function hashOf(user: User): string | null {
  if (!hasPassword(user)) return null;
  return user.passwordHash === UNSET_HASH ? UNSET_MARK : withoutSealedKey(user.passwordHash);
}

function fieldsOf(user: User, notes: Set<string>): Fields {
  const { email, name, username, disabled, claims, extraProfile } = user;
  const hash = hashOf(user);
  const need = hash === null ? 'elsewhere' : keyNeededBy(hash);
  if (need) notes.add(needs[need]);
  return {
    email,
    name,
    postal_code: user.postalCode,
    account_id: user.accountId,
    password_hash: hash,
    email_verified: user.emailVerified,
    disabled,
    username,
    given_name: extraProfile.givenName,
    family_name: extraProfile.familyName,
    picture: extraProfile.picture,
    claims: Object.keys(claims).length > 0 ? claims : null,
  };
}

function textOf(value: Fields[string]): string {
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '');
}

/** Every user, in a form that the import reads back. Once that is read, `notes` says what it could not carry. */
export async function exportUsers(
  deps: OperatorDeps,
  format: ExportFormat,
): Promise<{ pieces: AsyncIterable<string> | Buffer[]; notes: Set<string> }> {
  const { manyUsers, authenticators } = deps.store;
  const header = [
    ...HEADER,
    ...((await manyUsers.anyHas('username', 'extra_profile')) ? EXTRA_HEADER : []),
    ...((await manyUsers.anyHas('claims')) ? ['claims'] : []),
  ];
  const notes = new Set<string>();
  if (await authenticators.anyExists())
    notes.add('Authenticator apps are not exported. To move them too, use a backup.');
  const pages = pagesOf(deps.store, header, notes);
  const pieces = format === 'xlsx' ? [await workbookOf(header, pages)] : piecesOf(header, pages, format);
  await auditOperator(deps, 'users export');
  return { pieces, notes };
}

async function* pagesOf(store: Store, header: string[], notes: Set<string>): AsyncGenerator<Fields[string][][]> {
  for await (const users of store.manyUsers.pages())
    yield users.map((user) => fieldsOf(user, notes)).map((fields) => header.map((heading) => fields[heading] ?? null));
}

async function* piecesOf(
  header: string[],
  pages: AsyncIterable<Fields[string][][]>,
  format: 'csv' | 'jsonl',
): AsyncGenerator<string> {
  // Without the byte-order mark, Excel would read the file in a legacy code page.
  if (format === 'csv') yield `\uFEFF${header.join(',')}\r\n`;
  for await (const rows of pages) {
    yield format === 'csv'
      ? stringify(
          rows.map((row) => row.map((cell) => guardCell(textOf(cell)))),
          { record_delimiter: 'windows', quoted_match: /[;\t]/ },
        )
      : rows
          .map((row) => `${JSON.stringify(Object.fromEntries(row.map((cell, index) => [header[index], cell])))}\n`)
          .join('');
  }
}

async function workbookOf(header: string[], pages: AsyncIterable<Fields[string][][]>): Promise<Buffer> {
  // A cell of text never runs, so only what the import would misread is guarded.
  const cellOf = (text: string): { value: string; type: StringConstructor } => ({
    value: textOfCell(text) === text ? text : guardCell(text),
    type: String,
  });
  const sheet = [header.map(cellOf)];
  for await (const rows of pages) {
    sheet.push(...rows.map((row) => row.map(textOf).map(cellOf)));
    if (sheet.length > MAX_WORKBOOK_USERS + 1)
      throw new SetupError(
        `A workbook takes at most ${MAX_WORKBOOK_USERS.toLocaleString('en')} users. Export to a .csv file.`,
      );
  }
  const { default: writeWorkbook } = await import('write-excel-file/node');
  return writeWorkbook(sheet, {
    sheet: 'Users',
    stickyRowsCount: 1,
    columns: header.map(() => ({ width: 24 })),
  }).toBuffer();
}
