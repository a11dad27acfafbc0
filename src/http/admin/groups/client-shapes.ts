// Which fields a client has depends on its type, as in a seed.
import { type ZodRawShape, z } from 'zod';
import { clientTypes } from '../../../apps/client-kinds.js';
import { liveOldSecret } from '../../../apps/clients.js';
import type { ClientChanges, NewClient } from '../../../operator/registry/clients.js';
import { clientSchemas } from '../../../operator/seed/schema/client.js';
import { anyText, choice } from '../../../operator/seed/schema/parts.js';
import type { Client, ClientType } from '../../../store/apps/clients.js';
import type { CallDeps } from '../endpoint.js';
import { answer, changes, creation, type Input, isoTime, isoTimeOf } from '../shapes.js';

function fieldsOf(type: ClientType): ZodRawShape {
  const { shape } = clientSchemas[type];
  const id = shape.id.refine((given) => !/^\.\.?$/.test(given), 'No URL can name this id. Choose another.');
  return { applicationId: anyText.trim(), ...shape, id: id.optional().describe('Foyer makes one, unless set.') };
}

function byType<Made>(make: (type: ClientType) => Made): Record<ClientType, Made> {
  return Object.fromEntries(clientTypes.map((type) => [type, make(type)])) as Record<ClientType, Made>;
}

const typeAlone = creation('ClientType', { type: choice(...clientTypes) });
const creations = byType((type) => creation(type, fieldsOf(type)));
const changesOf = byType((type) => changes(type, fieldsOf(type)));

export const newClient: Input<NewClient> = {
  name: 'NewClient',
  read: (given) => creations[typeAlone.read({ type: given.type }).type].read(given) as unknown as NewClient,
  describe: () => ({ oneOf: clientTypes.map((type) => creations[type].describe()) }),
};

type Changes = ClientChanges & { id?: string; applicationId?: string };

/** It can be read only once the client's type is known. */
export const clientChanges: Input<(type: ClientType) => Changes> = {
  name: 'ClientChanges',
  read: (given) => (type) => changesOf[type].read(given) as Changes,
  describe: () => ({ anyOf: clientTypes.map((type) => changesOf[type].describe()) }),
};

const texts = z.array(z.string());
const seconds = z.int().nullable().describe('In seconds, or null for the default.');

const shownClient = z.object({
  id: z.string(),
  applicationId: z.string(),
  type: z.enum(clientTypes).describe('It says which of the optional fields a client has.'),
  strict: z.boolean().nullable(),
  defaultScopes: texts,
  tokenStyle: z.enum(['lwa', 'standard']).nullable(),
  requireDpop: z.boolean(),
  accessTokenLife: seconds,
  refreshGrace: seconds,
  refreshIdleLife: seconds,
  refreshTotalLife: seconds,
  ...z
    .object({
      returnUrls: texts,
      logoutUrls: texts,
      origins: texts,
      implicit: z.boolean(),
      operatorApi: z.boolean(),
      rotateRefreshTokens: z.boolean(),
      requirePushedRequests: z.boolean(),
      jwks: z.record(z.string(), z.unknown()).nullable(),
      jwksUrl: z.string().nullable(),
      requirePrivateKeyJwt: z.boolean(),
      backchannelLogoutUrl: z.string().nullable(),
      packageName: z.string(),
      signatures: texts,
      appStoreId: z.string().nullable(),
      bundleId: z.string(),
    })
    .partial().shape,
  selfRegistered: z.boolean(),
  hasSecret: z.boolean(),
  oldSecret: z
    .object({ expiresAt: isoTime, lastUsedAt: isoTime.nullable() })
    .nullable()
    .describe('Set while the secret before the last rotation still works.'),
});

export const client = answer('Client', shownClient);
export const clientWithSecret = answer(
  'ClientWithSecret',
  shownClient.extend({ secret: z.string().optional().describe('Where it has one. No other answer shows it.') }),
);

/** A setting that is younger than the client shows its default. */
export function shown(deps: CallDeps, given: Client): z.output<typeof shownClient> {
  const stored: Record<string, unknown> = { ...given.settings };
  if (typeof stored.jwks === 'string') stored.jwks = JSON.parse(stored.jwks);
  const settings = Object.entries<z.ZodType>(clientSchemas[given.settings.type].shape)
    .filter(([name]) => name !== 'id' && name !== 'secret')
    .map(([name, field]) => [name, stored[name] ?? field.safeParse(undefined).data]);
  const old = liveOldSecret(deps, given);
  return {
    id: given.id,
    applicationId: given.application.id,
    ...Object.fromEntries(settings),
    selfRegistered: given.settings.selfRegistered !== undefined,
    hasSecret: given.sealedSecret !== null,
    oldSecret: old
      ? { expiresAt: isoTimeOf(old.expiresAt), lastUsedAt: old.usedAt === null ? null : isoTimeOf(old.usedAt) }
      : null,
  };
}
