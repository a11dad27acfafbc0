import { stringify } from 'csv-stringify/sync';
import { hasPassword } from '../../accounts/own-login.js';
import type { User } from '../../store/accounts/users.js';
import type { Store } from '../../store/store.js';
import { auditOperator, type OperatorDeps } from '../deps.js';
import { guardCell } from './columns.js';

const HEADER = ['email', 'name', 'postal_code', 'account_id', 'password_hash', 'email_verified', 'disabled'];
/** Written only where some account has one of them. */
const EXTRA_HEADER = ['username', 'given_name', 'family_name', 'picture'];

function cellsOf(user: User): (string | boolean | null)[] {
  const { givenName, familyName, picture } = user.extraProfile;
  return [
    user.email,
    user.name,
    user.postalCode,
    user.accountId,
    hasPassword(user) ? user.passwordHash : null,
    user.emailVerified,
    user.disabled,
    user.username,
    ...[givenName, familyName, picture].map((value) => value ?? null),
  ];
}

/** Every user, in a form that the import reads back. */
export async function exportUsers(deps: OperatorDeps, format: 'csv' | 'jsonl'): Promise<AsyncIterable<string>> {
  await auditOperator(deps, 'users export');
  return piecesOf(deps.store, format);
}

async function* piecesOf(store: Store, format: 'csv' | 'jsonl'): AsyncGenerator<string> {
  const header = (await store.users.anyHasUsernameOrExtras()) ? [...HEADER, ...EXTRA_HEADER] : HEADER;
  // Without the byte-order mark, Excel would read the file in a legacy code page.
  if (format === 'csv') yield `\uFEFF${header.join(',')}\r\n`;
  for await (const users of store.users.pages()) {
    const rows = users.map((user) => cellsOf(user).slice(0, header.length));
    yield format === 'csv'
      ? stringify(
          rows.map((row) => row.map((cell) => guardCell(String(cell ?? '')))),
          { record_delimiter: 'windows', quoted_match: /[;\t]/ },
        )
      : rows
          .map((row) => `${JSON.stringify(Object.fromEntries(row.map((cell, index) => [header[index], cell])))}\n`)
          .join('');
  }
}
