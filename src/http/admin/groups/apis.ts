import { z } from 'zod';
import { addApi, listApis, removeApi, requireApiByIdOrUrl, updateApi } from '../../../operator/apis.js';
import { api as seeded } from '../../../operator/seed/schema/seed.js';
import { endpoint, type Group } from '../endpoint.js';
import { pageAmong, pageOf, pageQuery } from '../paging.js';
import { answer, changes, creation, refuseChangeOf } from '../shapes.js';

const api = answer(
  'Api',
  z.object({
    id: z.string(),
    url: z.string().describe('What apps send as `resource`.'),
    name: z.string(),
    scopes: z.array(z.string()),
    tokenFormat: z.enum(['opaque', 'jwt']),
    accessTokenLife: z.int().nullable().describe('In seconds, or null for the default.'),
    selfRegistered: z.boolean().describe('Whether clients that registered themselves may use it.'),
    revealAccountId: z.boolean(),
    clients: z.array(z.string()).describe('The web clients that may introspect its tokens.'),
  }),
);

export const apis: Group = {
  name: 'apis',
  summary: 'Your own APIs. The URL of one will do for its id.',
  collection: 'apis',
  endpoints: [
    endpoint('GET /apis', {
      call: 'list',
      summary: 'All APIs.',
      query: pageQuery,
      answer: pageOf(api),
      run: async ({ deps, query }) => pageAmong(query, await listApis(deps)),
    }),
    endpoint('POST /apis', {
      call: 'create',
      summary: 'Defines an API. With no scopes, every application may ask for a token for it.',
      body: creation('NewApi', seeded.shape),
      answer: api,
      creates: true,
      run: ({ deps, body }) => addApi(deps, body),
    }),
    endpoint('GET /apis/:id', {
      call: 'get',
      summary: 'One API.',
      answer: api,
      run: ({ deps, path }) => requireApiByIdOrUrl(deps, path.id),
    }),
    endpoint('PATCH /apis/:id', {
      call: 'update',
      summary: 'Changes all that is given, but its URL.',
      body: changes('ApiChanges', seeded.shape),
      answer: api,
      async run({ deps, path, body: { url, ...given } }) {
        const current = await requireApiByIdOrUrl(deps, path.id);
        refuseChangeOf('url', url, current.url);
        return updateApi(deps, current, given);
      },
    }),
    endpoint('DELETE /apis/:id', {
      call: 'delete',
      summary: 'Deletes it, and ends its tokens.',
      run: async ({ deps, path }) => removeApi(deps, await requireApiByIdOrUrl(deps, path.id)),
    }),
  ],
};
