import { z } from 'zod';
import { isAmrValue, MAX_AMR_VALUES } from '../../../accounts/claims.js';
import { returnSecretOf } from '../../../accounts/outside/hand-off.js';
import { acceptHandOff, rejectHandOff, requireHandOff } from '../../../operator/hand-off.js';
import { SECOND } from '../../../platform/clock.js';
import { type CallDeps, endpoint, type Group } from '../endpoint.js';
import { answer, input, isoTime, isoTimeOf } from '../shapes.js';
import { accountId, details, flag } from './account-fields.js';

const TIME_ADVICE = 'Send seconds since 1970, or an ISO 8601 time with its zone.';
const authTime = z
  .union(
    [
      z
        .number()
        .min(0)
        .transform((seconds) => Math.floor(seconds * SECOND)),
      z.iso.datetime({ offset: true }).transform(Date.parse).pipe(z.number().min(0)),
    ],
    { error: TIME_ADVICE },
  )
  .nullish();

const AMR_ADVICE = `Send a list of up to ${MAX_AMR_VALUES} short words, such as ["pwd", "otp"].`;
const amr = z
  .custom<string[]>(
    (value) => Array.isArray(value) && value.length <= MAX_AMR_VALUES && value.every(isAmrValue),
    AMR_ADVICE,
  )
  .meta({ type: 'array', items: { type: 'string' } })
  .nullish();

const signedInUser = input('SignedInUser', {
  accountId: accountId.describe('Your own id for the user. It must never change, nor pass to someone else.'),
  ...details,
  authTime: authTime.describe('When they last proved who they are: a time, or seconds since 1970. Now, unless set.'),
  amr: amr.describe('How they proved it, such as pwd and otp.'),
  remember: flag.describe('Lets later logins in this browser skip your site.'),
});

const loginRequest = answer(
  'LoginRequest',
  z.object({
    application: z
      .object({ id: z.string(), name: z.string() })
      .nullable()
      .describe("Null for Foyer's own pages, such as Your Account."),
    clientId: z.string().nullable(),
    scopes: z.array(z.string()),
    prompt: z.array(z.string().meta({ enum: ['none', 'login', 'consent', 'select_account'] })),
    maxAge: z.number().nullable().describe('How many seconds ago the user may have signed in, at most.'),
    loginHint: z.string().nullable(),
    locale: z.string().nullable(),
    expiresAt: isoTime,
  }),
);

const wayBack = answer(
  'WayBack',
  z.object({ redirectTo: z.string().describe('Send the browser there, and show it to nobody else.') }),
);

function wayBackOf(deps: CallDeps, id: string): { redirectTo: string } {
  return { redirectTo: `${deps.issuer}/ap/return?login_request=${id}&secret=${returnSecretOf(deps, id)}` };
}

export const loginRequests: Group = {
  name: 'loginRequests',
  summary: 'Each `id` is the `login_request` that the browser brought to your site.',
  collection: 'login-requests',
  endpoints: [
    endpoint('GET /login-requests/:id', {
      call: 'get',
      summary: 'What is being asked.',
      answer: loginRequest,
      async run({ deps, path }) {
        const { question, expiresAt } = await requireHandOff(deps, path.id);
        return { ...question, expiresAt: isoTimeOf(expiresAt) };
      },
    }),
    endpoint('POST /login-requests/:id/accept', {
      call: 'accept',
      summary: 'Makes or updates the account. It is safe to repeat for the same one.',
      body: signedInUser,
      answer: wayBack,
      async run({ deps, path, body: { authTime, amr, ...account } }) {
        await acceptHandOff(deps, path.id, {
          signedInAt: authTime ?? undefined,
          amr: amr?.length ? amr : undefined,
          ...account,
        });
        return wayBackOf(deps, path.id);
      },
    }),
    endpoint('POST /login-requests/:id/reject', {
      call: 'reject',
      summary: 'The app gets `access_denied`, or `login_required` under `prompt=none`.',
      answer: wayBack,
      async run({ deps, path }) {
        await rejectHandOff(deps, path.id);
        return wayBackOf(deps, path.id);
      },
    }),
  ],
};
