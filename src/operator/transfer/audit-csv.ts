import { setImmediate as nextTurn } from 'node:timers/promises';
import { stringify } from 'csv-stringify/sync';
import type { FoundEvent } from '../../store/access/audit.js';
import { type AuditQuery, readAuditEvents } from '../audit-record.js';
import { auditOperator, type OperatorDeps } from '../deps.js';

const HEADER = ['at', 'event', 'email', 'account_id', 'subject', 'actor', 'ip_address'];

/** Also after a semicolon, a tab or a line break, where a spreadsheet in another locale starts a cell of its own. */
const BEFORE_FORMULA = /(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g;

/** Every event that fits, newest first. A filter is refused before the first piece. */
export async function exportAuditEvents(deps: OperatorDeps, query: AuditQuery): Promise<AsyncIterable<string>> {
  const pages = await readAuditEvents(deps, query);
  await auditOperator(deps, 'audit export');
  return piecesOf(pages);
}

function cellsOf({ at, event, email, accountId, userId, subject, actor, address }: FoundEvent): string[] {
  return [new Date(at).toISOString(), event, email, accountId ?? userId, subject, actor, address].map(
    (cell) => cell?.replace(BEFORE_FORMULA, "$1'") ?? '',
  );
}

async function* piecesOf(pages: AsyncIterable<FoundEvent[]>): AsyncGenerator<string> {
  yield stringify([HEADER], { bom: true, record_delimiter: 'windows' });
  for await (const events of pages) {
    yield stringify(events.map(cellsOf), { record_delimiter: 'windows', quoted_match: /[;\t\r\n]/ });
    // SQLite answers without a pause, and logins must not wait for millions of rows.
    await nextTurn();
  }
}
