import { z } from 'zod';
import { findAuditEvents } from '../../../operator/audit-record.js';
import { BadFieldError, NotFoundError } from '../../../operator/refusals.js';
import { endpoint, type Group } from '../endpoint.js';
import { CURSOR_NOTE, limit, pageOf, queryText } from '../paging.js';
import { answer, input, isoTime, isoTimeOf } from '../shapes.js';

const filter = (description: string): z.ZodOptional<z.ZodString> => queryText.optional().describe(description);

const search = input('AuditSearch', {
  user: filter('An address or an account id, or for a deleted account the `userId` of its events.'),
  event: filter('A kind of event, such as signed-in.'),
  actor: filter("A key's name, or an admin's address."),
  since: filter('An ISO 8601 day, which is in UTC, or time.'),
  until: filter('The same. A day is included whole, and a time is not included.'),
  limit,
  cursor: filter(CURSOR_NOTE),
});

const auditEvent = answer(
  'AuditEvent',
  z.object({
    id: z.string(),
    at: isoTime,
    event: z.string(),
    userId: z.string().nullable().describe("Foyer's own id for the account, which outlasts it."),
    accountId: z.string().nullable(),
    email: z.string().nullable(),
    subject: z.string().nullable().describe('What was done, or what it was done to.'),
    actor: z.string().nullable().describe("`key:` and a key's name, or `id:` and an admin's account id."),
    ipAddress: z.string().nullable(),
  }),
);

export const audit: Group = {
  name: 'audit',
  summary: 'The audit record, which no call can change.',
  collection: 'audit',
  endpoints: [
    endpoint('GET /audit', {
      call: 'list',
      summary: 'The events that fit every filter, newest first.',
      query: search,
      answer: pageOf(auditEvent),
      async run({ deps, query }) {
        const { items, nextCursor } = await findAuditEvents(deps, query).catch((error: unknown) => {
          // A 404 would say that there is no audit record.
          throw error instanceof NotFoundError
            ? new BadFieldError(query.user ? 'user' : 'actor', 'No user has this address or account id.')
            : error;
        });
        return {
          items: items.map(({ id, at, event, userId, accountId, email, subject, actor, address }) => ({
            id,
            at: isoTimeOf(at),
            event,
            userId,
            accountId,
            email,
            subject,
            actor,
            ipAddress: address,
          })),
          nextCursor,
        };
      },
    }),
  ],
};
