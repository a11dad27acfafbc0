import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { type AuditQuery, findAuditEvents, withNames } from '../../../operator/audit-record.js';
import { BadFieldError, ConflictError, NotFoundError } from '../../../operator/refusals.js';
import { sendDownload, sendPage } from '../../web/send.js';
import { shellOf } from '../../web/signed-in.js';
import { type PageRouter, queryText } from '../../web/visit.js';
import type { OperatorVisit } from '../guards.js';
import { AuditPage } from './view.js';

const PAGE_SIZE = 50;
const FILTERS = ['user', 'event', 'actor', 'since', 'until'] as const;

export function addAuditRoutes(staff: PageRouter<OperatorVisit>): void {
  staff.get('/admin/audit', filtered(show));
  staff.get('/admin/audit.csv', filtered(download));
}

type Answer = (visit: OperatorVisit, query: AuditQuery) => Promise<FastifyReply>;

/** A filter that is refused gets the form again. */
function filtered(answer: Answer): (visit: OperatorVisit) => Promise<FastifyReply> {
  return (visit) => {
    const given = FILTERS.map((name) => [name, queryText(visit, name).trim()]).filter(([, value]) => value);
    const query: AuditQuery = Object.fromEntries(given);
    return answer(visit, query).catch((error: unknown) =>
      sendPage(visit, <AuditPage shell={shellOf(visit)} query={query} problem={problemOf(error)} />, 400),
    );
  };
}

function problemOf(error: unknown): string {
  if (error instanceof NotFoundError)
    return 'No user has that address or account id. A deleted one goes by the id in its events.';
  if (error instanceof BadFieldError && error.field === 'cursor') return 'This link to a later page is not whole.';
  if (error instanceof BadFieldError || error instanceof ConflictError) return error.message;
  throw error;
}

async function show(visit: OperatorVisit, query: AuditQuery): Promise<FastifyReply> {
  const cursor = queryText(visit, 'cursor');
  const { items, nextCursor } = await findAuditEvents(visit.deps, { ...query, cursor, limit: PAGE_SIZE });
  const found = { events: await withNames(visit.deps, items), nextCursor, isFirst: cursor === '' };
  return sendPage(visit, <AuditPage shell={shellOf(visit)} query={query} found={found} />);
}

async function download(visit: OperatorVisit, query: AuditQuery): Promise<FastifyReply> {
  if (visit.request.method === 'HEAD') return sendDownload(visit, 'audit.csv', 'text/csv', '');
  const { exportAuditEvents } = await import('../../../operator/transfer/audit-csv.js');
  const pieces = Readable.from(await exportAuditEvents(visit.deps, query), { objectMode: false });
  return sendDownload(visit, 'audit.csv', 'text/csv', pieces);
}
