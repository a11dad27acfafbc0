import { z } from 'zod';
import { addScope, listScopes, removeScope, requireScope, updateScope } from '../../../operator/scopes.js';
import { scope as seeded } from '../../../operator/seed/schema/seed.js';
import type { OperatorScope } from '../../../store/oauth/scopes.js';
import { endpoint, type Group } from '../endpoint.js';
import { pageAmong, pageOf, pageQuery } from '../paging.js';
import { answer, changes, creation, refuseChangeOf } from '../shapes.js';

const scope = answer(
  'Scope',
  z.object({
    id: z.string().describe('The same as its name.'),
    name: z.string(),
    description: z.string().describe('What the consent page says.'),
    descriptions: z.record(z.string(), z.string()).describe('The same in other languages, by their tags.'),
    subject: z.enum(['user', 'client']).describe('Who grants it.'),
    claims: z.array(z.string()).describe("The account's claims that it releases."),
  }),
);

function shown(given: OperatorScope): OperatorScope & { id: string } {
  return { id: given.name, ...given };
}

export const scopes: Group = {
  name: 'scopes',
  summary: 'The scopes of your own APIs. The id of one is its name.',
  collection: 'scopes',
  endpoints: [
    endpoint('GET /scopes', {
      call: 'list',
      summary: 'All but the built-in ones.',
      query: pageQuery,
      answer: pageOf(scope),
      run: async ({ deps, query }) => pageAmong(query, (await listScopes(deps)).map(shown)),
    }),
    endpoint('POST /scopes', {
      call: 'create',
      summary: 'Defines a scope.',
      body: creation('NewScope', seeded.shape),
      answer: scope,
      creates: true,
      run: async ({ deps, body }) => shown(await addScope(deps, body)),
    }),
    endpoint('GET /scopes/:id', {
      call: 'get',
      summary: 'One scope.',
      answer: scope,
      run: async ({ deps, path }) => shown(await requireScope(deps, path.id)),
    }),
    endpoint('PATCH /scopes/:id', {
      call: 'update',
      summary: 'Changes all that is given, but its name.',
      body: changes('ScopeChanges', seeded.shape),
      answer: scope,
      async run({ deps, path, body: { name, ...given } }) {
        refuseChangeOf('name', name, path.id);
        return shown(await updateScope(deps, path.id, given));
      },
    }),
    endpoint('DELETE /scopes/:id', {
      call: 'delete',
      summary: 'Takes it from every application, and so from every issued token.',
      run: async ({ deps, path }) => removeScope(deps, await requireScope(deps, path.id)),
    }),
  ],
};
