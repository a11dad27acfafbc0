import { auditEvents } from '../access/audit.js';
import { DAY } from '../platform/clock.js';
import { tidyLine } from '../platform/typed-text.js';
import type { AuditFilter, FoundEvent } from '../store/access/audit.js';
import type { OperatorDeps } from './deps.js';
import { BadFieldError } from './refusals.js';
import { findUserByAccountId, ID_MARK, requireUser } from './users.js';

const ISO_TIME =
  /^\d{4}-\d\d-\d\d([T ]\d\d?:\d\d(:\d\d(\.\d+)?)?)? ?(Z|UTC|GMT|(?<=:.*)[+-]([01]\d|2[0-3])(:?[0-5]\d)?)?$/i;
const KEY_MARK = 'key:';
const READ_AT_ONCE = 1000;

/** The filters as someone typed them. An empty one is none. */
export interface AuditQuery {
  /** An address or an account id, or for a deleted account the id in its events. */
  user?: string;
  event?: string;
  /** As the record has it (`key:NAME`, `id:ACCOUNT_ID`), or a key's name, or an admin's address. */
  actor?: string;
  /** An ISO day, which is in UTC, or time. */
  since?: string;
  /** The same. A day is included whole, and a time is not included. */
  until?: string;
}

export interface AuditPage {
  items: FoundEvent[];
  nextCursor: string | null;
}

type Filter = Omit<AuditFilter, 'limit'>;

function timeOf(field: 'since' | 'until', typed: string): number {
  const [day, time] = [typed.slice(0, 10), Date.parse(typed)];
  // The parser takes 31 February for a day in March, and "2026-02-28 junk" for one in June.
  if (!ISO_TIME.test(typed) || Number.isNaN(time) || !new Date(day).toJSON()?.startsWith(`${day}T`))
    throw new BadFieldError(field, 'Give a day that exists, as 2026-01-31 or as 2026-01-31T08:00Z.');
  return field === 'until' && !typed.includes(':') ? time + DAY : time;
}

async function userIdOf(deps: OperatorDeps, user: string): Promise<string> {
  const isOwnId = /^[0-9a-f]{32}$/.test(user);
  return isOwnId ? ((await findUserByAccountId(deps, user))?.id ?? user) : (await requireUser(deps, user)).id;
}

async function actorOf(deps: OperatorDeps, typed: string): Promise<string> {
  if (typed.startsWith(ID_MARK) || typed.startsWith(KEY_MARK)) return typed;
  if (typed.includes('@')) return ID_MARK + (await requireUser(deps, typed)).accountId;
  const key = (await deps.store.adminKeys.all()).find(({ name }) => name.toLowerCase() === typed.toLowerCase());
  return !key && (await findUserByAccountId(deps, typed))?.adminRole
    ? ID_MARK + typed
    : KEY_MARK + (key?.name ?? typed);
}

async function filterOf(deps: OperatorDeps, query: AuditQuery): Promise<Filter> {
  const [actor, event, since, until] = [query.actor, query.event?.toLowerCase(), query.since, query.until].map(
    (typed = '') => tidyLine(typed) || undefined,
  );
  const user = query.user?.trim();
  if (event && !auditEvents.some((known) => known === event))
    throw new BadFieldError('event', `Use one of: ${auditEvents.join(', ')}.`);
  return {
    event,
    since: since ? timeOf('since', since) : undefined,
    until: until ? timeOf('until', until) : undefined,
    userId: user ? await userIdOf(deps, user) : undefined,
    actor: actor && (await actorOf(deps, actor)),
  };
}

function placeOf(cursor: string): Filter['after'] {
  const [, at, id] = /^(\d{1,15})-(\w{1,64})$/.exec(cursor) ?? [];
  if (!id) throw new BadFieldError('cursor', 'Send the nextCursor of the page before as it came, or none.');
  return { at: Number(at), id };
}

/** Newest first. Events that are added meanwhile move no page. */
export async function findAuditEvents(
  deps: OperatorDeps,
  { cursor, limit, ...query }: AuditQuery & { cursor?: string; limit: number },
): Promise<AuditPage> {
  const after = cursor ? placeOf(cursor) : undefined;
  const found = await deps.store.audit.find({ ...(await filterOf(deps, query)), after, limit: limit + 1 });
  const last = found.length > limit ? found[limit - 1] : undefined;
  return { items: found.slice(0, limit), nextCursor: last ? `${last.at}-${last.id}` : null };
}

/** Page by page, up to `most` events. A filter is refused before the first is read. */
export async function readAuditEvents(
  deps: OperatorDeps,
  query: AuditQuery,
  most: number = Number.POSITIVE_INFINITY,
): Promise<AsyncIterable<FoundEvent[]>> {
  return pagesOf(deps, await filterOf(deps, query), most);
}

async function* pagesOf({ store }: OperatorDeps, filter: Filter, most: number): AsyncGenerator<FoundEvent[]> {
  let after: Filter['after'];
  for (let left = most; left > 0; left -= READ_AT_ONCE) {
    const events = await store.audit.find({ ...filter, after, limit: Math.min(left, READ_AT_ONCE) });
    yield events;
    if (events.length < READ_AT_ONCE) return;
    after = events.at(-1);
  }
}

export interface NamedEvent extends FoundEvent {
  /** Who the actor and what the subject are called today, where the record has only an id. */
  actorName: string | undefined;
  subjectName: string | undefined;
}

async function actorNameOf(deps: OperatorDeps, actor: string): Promise<string | undefined> {
  if (actor.startsWith(KEY_MARK)) return `the key ${actor.slice(KEY_MARK.length)}`;
  return (await findUserByAccountId(deps, actor.slice(ID_MARK.length)))?.email ?? undefined;
}

async function subjectNameOf({ store }: OperatorDeps, subject: string): Promise<string | undefined> {
  return ((await store.applications.find(subject)) ?? (await store.companies.find(subject)))?.name;
}

/** What the operator did to an application or a company, with its name in place of its id. */
async function actionNameOf(deps: OperatorDeps, action: string): Promise<string | undefined> {
  const [, verb, id, rest] = /^((?:apps|reviews|companies) \S+) (\S+)(.*)$/.exec(action) ?? [];
  const name = id && (await subjectNameOf(deps, id));
  return name ? `${verb} “${name}”${rest}` : undefined;
}

/** For one page of events. */
export async function withNames(deps: OperatorDeps, events: FoundEvent[]): Promise<NamedEvent[]> {
  const actors = new Map<string | null, string | undefined>();
  const subjects = new Map<string | null, string | undefined>();
  for (const { event, actor, subject } of events) {
    if (actor && !actors.has(actor)) actors.set(actor, await actorNameOf(deps, actor));
    if (!subject || subjects.has(subject)) continue;
    if (/^(app|application|member|notices|review)-/.test(event))
      subjects.set(subject, await subjectNameOf(deps, subject));
    else if (/^(operator|admin)-/.test(event)) subjects.set(subject, await actionNameOf(deps, subject));
  }
  return events.map((event) => ({
    ...event,
    actorName: actors.get(event.actor),
    subjectName: subjects.get(event.subject),
  }));
}
