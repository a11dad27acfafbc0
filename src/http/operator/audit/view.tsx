import type { VNode } from 'preact';
import { auditEvents } from '../../../access/audit.js';
import type { AuditQuery, NamedEvent } from '../../../operator/audit-record.js';
import { usePage, useText } from '../../ui/context.js';
import { Button, Field } from '../../ui/forms.js';
import { Link } from '../../ui/layout.js';
import { Section, type Shell } from '../../ui/shell.js';
import { userPath } from '../users/views/paths.js';
import { NextPage, OperatorTab } from '../views/frame.js';
import { eventWords, subjectWords, wordsFor } from './words.js';

interface Found {
  events: NamedEvent[];
  nextCursor: string | null;
  isFirst: boolean;
}

function pathWith(query: AuditQuery & { cursor?: string }, path: string = '/admin/audit'): string {
  const search = String(new URLSearchParams(Object.entries(query)));
  return search ? `${path}?${search}` : path;
}

export function AuditPage({
  shell,
  query,
  found,
  problem,
}: {
  shell: Shell;
  query: AuditQuery;
  found?: Found;
  problem?: string;
}): VNode {
  return (
    <OperatorTab shell={shell} tab="audit" problem={problem}>
      <Section>
        <Filters query={query} />
      </Section>
      {found && <Events query={query} {...found} />}
    </OperatorTab>
  );
}

function Filters({ query }: { query: AuditQuery }): VNode {
  const exact = { autocomplete: 'off', autocapitalize: 'none', spellcheck: false, required: false } as const;
  // A link may name a time, which a date's field would drop unseen.
  const typeFor = (value: string = ''): 'date' | 'text' => (/^(\d{4}-\d\d-\d\d)?$/.test(value) ? 'date' : 'text');
  return (
    <form method="get" action={usePage().href('/admin/audit')} class="filters" aria-label="Filters" novalidate>
      <Field {...exact} name="user" label="User" placeholder="Address or account id" value={query.user} />
      <Field {...exact} name="actor" label="Done by" placeholder="Admin’s address or key’s name" value={query.actor} />
      <div class="field">
        <label for="event">Event</label>
        <select id="event" name="event">
          <option value="">Any</option>
          {auditEvents.map((event) => (
            <option key={event} value={event} selected={event === query.event}>
              {eventWords[event]}
            </option>
          ))}
        </select>
      </div>
      <Field name="since" label="From (UTC)" type={typeFor(query.since)} value={query.since} />
      <Field name="until" label="Through (UTC)" type={typeFor(query.until)} value={query.until} />
      <div class="actions">
        <Button>Filter</Button>
        {Object.keys(query).length > 0 && (
          <Link to="/admin/audit" look="button secondary">
            Clear
          </Link>
        )}
      </div>
    </form>
  );
}

function Events({ query, events, nextCursor, isFirst }: Found & { query: AuditQuery }): VNode {
  const download = events.length > 0 && (
    <Link to={pathWith(query, '/admin/audit.csv')} look="button secondary">
      Download as CSV
    </Link>
  );
  return (
    <Section title="Events" lead={isFirst ? 'Newest first.' : 'Older ones, newest first.'} action={download}>
      {events.length === 0 ? (
        <p class="empty">{Object.keys(query).length > 0 ? 'No event fits these filters.' : 'There are no events.'}</p>
      ) : (
        <EventList events={events} query={query} />
      )}
      {(nextCursor || !isFirst) && (
        <div class="actions">
          <NextPage to={isFirst ? undefined : pathWith(query)} label="Newest events" />
          <NextPage to={nextCursor ? pathWith({ ...query, cursor: nextCursor }) : undefined} label="Older events" />
        </div>
      )}
    </Section>
  );
}

export function EventList({
  events,
  query = {},
  aboutOneUser,
}: {
  events: NamedEvent[];
  query?: AuditQuery;
  aboutOneUser?: boolean;
}): VNode {
  return (
    <ol class="rows events">
      {events.map((event) => (
        <EventRow key={event.id} found={aboutOneUser ? { ...event, userId: null } : event} query={query} />
      ))}
    </ol>
  );
}

/** A user leads to their page. A deleted one, and an actor, lead to their own events. */
function EventRow({ found, query }: { found: NamedEvent; query: AuditQuery }): VNode {
  const { at, event, userId, email, accountId, actor, actorName, subjectName, address } = found;
  const subject = subjectName ?? subjectWords(found);
  return (
    <li>
      <time class="hint" datetime={new Date(at).toISOString()}>
        {useText().format.time(at)}
      </time>
      <div>
        <strong>{wordsFor(event)}</strong>
        {subject && (
          <>
            : <bdi>{subject}</bdi>
          </>
        )}
        <div class="hint parties">
          {userId && (
            <Link to={accountId === null ? pathWith({ ...query, user: userId }) : userPath({ id: userId })}>
              <bdi>{email ?? accountId ?? `Deleted account ${userId}`}</bdi>
            </Link>
          )}
          {actor && (
            <Link to={pathWith({ ...query, actor })}>
              By <bdi>{actorName ?? actor}</bdi>
            </Link>
          )}
          {address && <span>From {address}</span>}
        </div>
      </div>
    </li>
  );
}
