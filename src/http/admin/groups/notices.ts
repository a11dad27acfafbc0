import { type ZodType, z } from 'zod';
import { type EndpointAction, recentNotices } from '../../../apps/notices/endpoints.js';
import { newNoticeSecret, webhookIdOf } from '../../../notices/secrets.js';
import { OAuthError } from '../../../oauth/errors.js';
import type { OperatorDeps } from '../../../operator/deps.js';
import {
  actOnAnyEndpoint,
  addOperatorsEndpoint,
  type GivenEndpoint,
  listOperatorsEndpoints,
  requireDelivery,
  requireEndpoint,
  type SavedEndpoint,
  updateEndpoint,
} from '../../../operator/registry/notices.js';
import { noticeEndpoint as seeded } from '../../../operator/seed/schema/notices.js';
import { isMapping } from '../../../operator/seed/schema/parts.js';
import { SECOND } from '../../../platform/clock.js';
import type { NoticeEndpoint } from '../../../store/notices/endpoints.js';
import { endpoint, type Group } from '../endpoint.js';
import { pageAmong, pageOf, pageQuery } from '../paging.js';
import { answer, changes, creation, isoTime, isoTimeOf } from '../shapes.js';

export const shownEndpoint = z.object({
  id: z.string(),
  applicationId: z.string().nullable().describe('Null for one of your own.'),
  url: z.string(),
  secret: z.string().optional().describe('Only in the answer to the call that made or changed it.'),
  failingSince: isoTime.nullable().describe('Set while every try fails.'),
  switchedOffAt: isoTime.nullable().describe('Set after a 410, or days of failure.'),
});

/** Inside an application, which may be sent back as it was read. */
export const givenEndpoint: ZodType<GivenEndpoint> = z.preprocess(
  (given) =>
    isMapping(given)
      ? Object.fromEntries(
          Object.entries(given).filter(([name]) => name in seeded.shape || !(name in shownEndpoint.shape)),
        )
      : given,
  z.strictObject(seeded.shape, 'Send an object with url, and secret if you choose it.'),
);

const noticeEndpoint = answer('NoticeEndpoint', shownEndpoint);

const delivery = answer(
  'Delivery',
  z.object({
    id: z.string().describe('Its `webhook-id`.'),
    type: z.string(),
    createdAt: isoTime,
    state: z.enum(['pending', 'delivered', 'failed']),
    attempts: z.int(),
    outcome: z
      .string()
      .nullable()
      .describe('Of the last try: a status, or timeout, notPublic, certificate or unreachable.'),
  }),
);

const timeOrNull = (time: number | null | undefined): string | null => (time ? isoTimeOf(time) : null);

export function endpointAnswer(given: NoticeEndpoint, secret?: string): z.output<typeof shownEndpoint> {
  const { id, applicationId, url, failingSince, off } = given;
  return { id, applicationId, url, secret, failingSince: timeOrNull(failingSince), switchedOffAt: timeOrNull(off?.at) };
}

const savedAnswer = ({ endpoint, secret }: SavedEndpoint): z.output<typeof shownEndpoint> =>
  endpointAnswer(endpoint, secret);

async function act(deps: OperatorDeps, id: string, action: EndpointAction, noticeId?: string): Promise<void> {
  const wait = await actOnAnyEndpoint(deps, id, action, noticeId);
  if (wait > 0)
    throw new OAuthError('too_many_requests', 'This endpoint has had too many notices sent by hand. Wait a little.', {
      retryAfterSeconds: Math.ceil(wait / SECOND),
    });
}

export const noticeEndpoints: Group = {
  name: 'noticeEndpoints',
  summary:
    "Where notices go. The list has your own, and the other calls take the id in an application's `notices` too.",
  collection: 'notice-endpoints',
  endpoints: [
    endpoint('GET /notice-endpoints', {
      call: 'list',
      summary: 'Your own endpoints.',
      query: pageQuery,
      answer: pageOf(noticeEndpoint),
      run: async ({ deps, query }) =>
        pageAmong(
          query,
          (await listOperatorsEndpoints(deps)).map((each) => endpointAnswer(each)),
        ),
    }),
    endpoint('POST /notice-endpoints', {
      call: 'create',
      summary: 'Adds one of your own, which hears of every account. Its secret is made unless given.',
      body: creation('NewNoticeEndpoint', seeded.shape),
      answer: noticeEndpoint,
      creates: true,
      run: async ({ deps, body }) => savedAnswer(await addOperatorsEndpoint(deps, body)),
    }),
    endpoint('GET /notice-endpoints/:id', {
      call: 'get',
      summary: 'One endpoint, without its secret.',
      answer: noticeEndpoint,
      run: async ({ deps, path }) => endpointAnswer(await requireEndpoint(deps, path.id)),
    }),
    endpoint('PATCH /notice-endpoints/:id', {
      call: 'update',
      summary: 'A new URL switches it on. A secret that is replaced signs beside the new one for a day.',
      body: changes('NoticeEndpointChanges', seeded.shape),
      answer: noticeEndpoint,
      run: async ({ deps, path, body }) => savedAnswer(await updateEndpoint(deps, path.id, body)),
    }),
    endpoint('DELETE /notice-endpoints/:id', {
      call: 'delete',
      summary: 'Deletes it, with its log and what waits for it.',
      run: ({ deps, path }) => act(deps, path.id, 'remove'),
    }),
    endpoint('POST /notice-endpoints/:id/rotate-secret', {
      call: 'rotateSecret',
      summary: 'Gives it a new secret, which is in this answer only.',
      answer: noticeEndpoint,
      run: async ({ deps, path }) => savedAnswer(await updateEndpoint(deps, path.id, { secret: newNoticeSecret() })),
    }),
    endpoint('POST /notice-endpoints/:id/switch-on', {
      call: 'switchOn',
      summary: 'Switches it on again, and sends all in its log that has not arrived.',
      run: ({ deps, path }) => act(deps, path.id, 'switch-on'),
    }),
    endpoint('POST /notice-endpoints/:id/test', {
      call: 'sendTest',
      summary: 'Queues a notice of the type `test`.',
      run: ({ deps, path }) => act(deps, path.id, 'test'),
    }),
    endpoint('GET /notice-endpoints/:id/deliveries', {
      call: 'deliveries',
      summary: 'Its latest 50 notices, oldest first.',
      query: pageQuery,
      answer: pageOf(delivery),
      async run({ deps, path, query }) {
        const notices = await recentNotices(deps, (await requireEndpoint(deps, path.id)).id);
        return pageAmong(
          query,
          notices.map(({ id, type, createdAt, state, attempts, outcome }) => ({
            id: webhookIdOf({ id }),
            type,
            createdAt: isoTimeOf(createdAt),
            state,
            attempts,
            outcome,
          })),
        );
      },
    }),
    endpoint('POST /notice-endpoints/:id/deliveries/:deliveryId/send-again', {
      call: 'sendAgain',
      summary: 'Queues it again, under the same `webhook-id`.',
      async run({ deps, path }) {
        await requireDelivery(deps, path.id, path.deliveryId);
        await act(deps, path.id, 'send-again', path.deliveryId);
      },
    }),
  ],
};
