import { z } from 'zod';
import {
  addProvider,
  type ListedProvider,
  listProviders,
  removeProvider,
  requireProvider,
  updateProvider,
} from '../../../operator/doors/providers.js';
import { sparingAccounts } from '../../../operator/registry/providers.js';
import { provider as seeded } from '../../../operator/seed/schema/provider.js';
import { endpoint, type Group } from '../endpoint.js';
import { pageAmong, pageOf, pageQuery } from '../paging.js';
import { answer, changes, creation } from '../shapes.js';

const shownProvider = z.object({
  id: z.string(),
  name: z.string(),
  issuer: z.string(),
  clientId: z.string(),
  scopes: z.array(z.string()),
  accountIdClaim: z.string().nullable(),
  claims: z.array(z.string()),
  seeded: z.boolean().describe('Then only the seed can change it.'),
});
const provider = answer('Provider', shownProvider);

function shown(given: ListedProvider): z.output<typeof shownProvider> {
  return { ...given, accountIdClaim: given.accountIdClaim ?? null };
}

export const providers: Group = {
  name: 'providers',
  summary: 'OpenID Connect providers that users can sign in with. No answer has a `clientSecret`.',
  collection: 'providers',
  endpoints: [
    endpoint('GET /providers', {
      call: 'list',
      summary: "All providers, the seed's too.",
      query: pageQuery,
      answer: pageOf(provider),
      run: async ({ deps, query }) => pageAmong(query, (await listProviders(deps)).map(shown)),
    }),
    endpoint('POST /providers', {
      call: 'create',
      summary: 'Adds a provider, and its button.',
      body: creation('NewProvider', seeded.shape),
      answer: provider,
      creates: true,
      run: async ({ deps: outer, body }) => shown(await sparingAccounts(outer, (deps) => addProvider(deps, body))),
    }),
    endpoint('GET /providers/:id', {
      call: 'get',
      summary: 'One provider.',
      answer: provider,
      run: async ({ deps, path }) => shown(await requireProvider(deps, path.id)),
    }),
    endpoint('PATCH /providers/:id', {
      call: 'update',
      summary: 'Changes all that is given, but its id. A new `issuer` needs the `clientSecret` again.',
      body: changes('ProviderChanges', seeded.shape),
      answer: provider,
      async run({ deps: outer, path, body }) {
        const given = Object.fromEntries(Object.entries(body).map(([name, value]) => [name, value ?? null]));
        return shown(await sparingAccounts(outer, (deps) => updateProvider(deps, path.id, given)));
      },
    }),
    endpoint('DELETE /providers/:id', {
      call: 'delete',
      summary: 'Removes it, and ends its sessions.',
      run: ({ deps, path }) => removeProvider(deps, path.id),
    }),
  ],
};
