import { z } from 'zod';
import { MAX_OLD_SECRET_DAYS } from '../../../apps/clients.js';
import { requireApiKey } from '../../../operator/apps.js';
import {
  addClient,
  endClientsOldSecret,
  pageOfClients,
  removeClient,
  requireClient,
  rotateClientSecret,
  updateClientSettings,
} from '../../../operator/registry/clients.js';
import { clientSecret } from '../../../operator/seed/schema/client.js';
import { endpoint, type Group } from '../endpoint.js';
import { pageFields, pageOf, queryText, readPage } from '../paging.js';
import { answer, creation, input, refuseChangeOf } from '../shapes.js';
import { client, clientChanges, clientWithSecret, newClient, shown } from './client-shapes.js';

const DAYS_ADVICE = `Use a whole number from 0 to ${MAX_OLD_SECRET_DAYS}.`;

const rotation = creation('SecretRotation', {
  secret: clientSecret.optional().describe('Foyer makes one, unless set.'),
  keepOldDays: z
    .int(DAYS_ADVICE)
    .min(0, DAYS_ADVICE)
    .max(MAX_OLD_SECRET_DAYS, DAYS_ADVICE)
    .default(0)
    .describe('For how long the present secret goes on working.'),
});

export const clients: Group = {
  name: 'clients',
  summary: "A client is one of an application's ways in: its site, its phone app, its TV app.",
  collection: 'clients',
  endpoints: [
    endpoint('GET /clients', {
      call: 'list',
      summary: "All clients, or one application's.",
      query: input('ClientSearch', { applicationId: queryText.optional(), ...pageFields }),
      answer: pageOf(client),
      run: ({ deps, query }) =>
        readPage(query, async (keyset) =>
          (await pageOfClients(deps, keyset, query.applicationId)).map((each) => shown(deps, each)),
        ),
    }),
    endpoint('POST /clients', {
      call: 'create',
      summary: "Makes a client. A web client's secret is made unless given, and is in this answer only.",
      body: newClient,
      answer: clientWithSecret,
      creates: true,
      async run({ deps, body }) {
        const made = await addClient(deps, body);
        return { ...shown(deps, made.client), secret: made.secret };
      },
    }),
    endpoint('GET /clients/:id', {
      call: 'get',
      summary: 'One client, without its secret.',
      answer: client,
      run: async ({ deps, path }) => shown(deps, await requireClient(deps, path.id)),
    }),
    endpoint('PATCH /clients/:id', {
      call: 'update',
      summary: 'What is left out stays as it is, and null gives a field its default.',
      body: clientChanges,
      answer: client,
      async run({ deps, path, body }) {
        const current = await requireClient(deps, path.id);
        const { id, applicationId, type: _same, ...given } = body(current.settings.type);
        refuseChangeOf('id', id, current.id);
        refuseChangeOf('applicationId', applicationId, current.application.id);
        return shown(deps, await updateClientSettings(deps, current, given));
      },
    }),
    endpoint('DELETE /clients/:id', {
      call: 'delete',
      summary: 'Deletes it, and ends its tokens.',
      run: async ({ deps, path }) => removeClient(deps, await requireClient(deps, path.id)),
    }),
    endpoint('POST /clients/:id/rotate-secret', {
      call: 'rotateSecret',
      summary: 'Gives it a new secret, which is in this answer only.',
      body: rotation,
      bodyIsOptional: true,
      answer: clientWithSecret,
      async run({ deps, path, body }) {
        const made = await rotateClientSecret(deps, await requireClient(deps, path.id), body.keepOldDays, body.secret);
        return { ...shown(deps, made.client), secret: made.secret };
      },
    }),
    endpoint('DELETE /clients/:id/old-secret', {
      call: 'endOldSecret',
      summary: 'Ends the secret before the last rotation at once.',
      run: async ({ deps, path }) => endClientsOldSecret(deps, await requireClient(deps, path.id)),
    }),
    endpoint('GET /clients/:id/api-key', {
      call: 'apiKey',
      summary: "An Android or iOS client's API key, which is no secret.",
      answer: answer('ApiKey', z.object({ apiKey: z.string() })),
      run: async ({ deps, path }) => ({ apiKey: await requireApiKey(deps, deps.issuer, path.id) }),
    }),
  ],
};
