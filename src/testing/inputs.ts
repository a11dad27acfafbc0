import { z } from 'zod';
import { type ErrorCode, errorTable } from '../oauth/error-table.js';
import { DAY, MINUTE, toSeconds } from '../platform/clock.js';
import { SetupError } from '../platform/setup-error.js';
import { endpointNames } from './endpoints.js';

const MAX_ADVANCE_SECONDS = toSeconds(36_500 * DAY);

function anyCase<const Name extends string>(names: Name[]): z.ZodType<Name> {
  const canonical = (typed: unknown): unknown =>
    names.find((name) => name.toLowerCase() === String(typed).trim().toLowerCase()) ?? typed;
  return z.preprocess(canonical, z.enum(names));
}

const email = z.string().trim().optional().describe('The first seeded user, unless set');
const accountId = z
  .union([z.string(), z.int().transform(String)])
  .optional()
  .describe('In place of email');
const someone = z.strictObject({ email, accountId });
const clientId = z.string().trim();
const userCode = z.string();
const untick = z.array(z.string()).default([]).describe('Optional scopes that the user unticks');

/** What each control takes. They check JavaScript calls and the JSON API alike, and describe the API. */
export const inputs = {
  signIn: z.strictObject({
    url: z.string().trim(),
    email,
    accountId,
    untick,
    decision: anyCase(['allow', 'deny']).default('allow'),
  }),
  issueTokens: z.strictObject({
    clientId,
    email,
    accountId,
    scope: z
      .union([z.string(), z.array(z.string())])
      .optional()
      .describe("profile unless set, or with a resource that API's"),
    resource: z.string().trim().optional().describe('The URL of an API in the seed'),
    dpopJkt: z
      .string()
      .regex(/^[\w-]{43}$/)
      .optional()
      .describe('The thumbprint of a DPoP key to bind them to'),
  }),
  approveDevice: z.strictObject({ userCode, email, accountId, untick }),
  denyDevice: z.strictObject({ userCode, email, accountId }),
  removeApp: z.strictObject({ clientId, email, accountId }),
  updateUser: z.strictObject({
    email,
    accountId,
    name: z.string().optional(),
    newEmail: z.string().optional(),
    postalCode: z.string().optional(),
  }),
  disableUser: someone,
  enableUser: someone,
  deleteUser: someone,
  signOut: someone,
  sendTestNotice: z.strictObject({ clientId }),
  advance: z.strictObject({ seconds: z.number().min(0).max(MAX_ADVANCE_SECONDS) }),
  failNext: z
    .strictObject({
      endpoint: anyCase(endpointNames),
      status: z.int().min(400).max(599).optional(),
      error: anyCase(Object.keys(errorTable) as ErrorCode[]).optional(),
      retryAfter: z.int().min(0).optional().describe('Seconds, for the Retry-After header'),
      delayMs: z
        .int()
        .min(0)
        .max(10 * MINUTE)
        .optional()
        .describe('Real milliseconds to wait first'),
      drop: z.boolean().optional().describe('Closes the connection with no answer'),
      times: z.int().min(1).default(1),
    })
    .refine(
      ({ status, error, delayMs, drop }) => status || error || delayMs || drop,
      'Give status, error, delayMs or drop',
    )
    .refine(({ status, error, drop }) => !(drop && (status || error)), 'A dropped connection has no status or error'),
};

export type Input<Name extends keyof typeof inputs> = z.output<(typeof inputs)[Name]>;

export function readInput<Name extends keyof typeof inputs>(name: Name, given: unknown): Input<Name> {
  const schema = inputs[name];
  const result = schema.safeParse(given);
  if (result.success) return result.data as Input<Name>;
  const mistakes = result.error.issues.map(({ path, message }) => [...path, message].join(': '));
  throw new SetupError(`${mistakes.join('. ')}. ${name} takes: ${Object.keys(schema.shape).join(', ')}.`);
}
