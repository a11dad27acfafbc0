// oidc-provider as the place where a company's people sign in.

import { generateKeyPairSync } from 'node:crypto';
import Provider from 'oidc-provider';
import MemoryAdapter from 'oidc-provider/lib/adapters/memory_adapter.js';
import { startLoopbackServer } from './loopback-server.js';

const CLIENT = { clientId: 'foyer', clientSecret: 'upstream secret-for-local+use/only' };
const key = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' });

/** `person` is whoever signs in next, and without one the sign-in is cancelled. `intercept` may answer in its place. */
export async function startUpstream(id = 'corp') {
  const upstream = { person: undefined, intercept: undefined, asked: [] };
  const people = new Map();
  const storage = new Map();
  let provider;
  let handle;
  const issuer = await startLoopbackServer(async (request, response) => {
    if (upstream.intercept?.(request, response)) return;
    if (!request.url.startsWith('/interaction')) return handle(request, response);
    const { params } = await provider.interactionDetails(request, response);
    upstream.asked.push(params);
    const { person } = upstream;
    if (!person) return provider.interactionFinished(request, response, { error: 'access_denied' });
    people.set(person.sub, person);
    const grant = new provider.Grant({ accountId: person.sub, clientId: CLIENT.clientId });
    grant.addOIDCScope(params.scope);
    const result = { login: { accountId: person.sub }, consent: { grantId: await grant.save() } };
    return provider.interactionFinished(request, response, result);
  });

  return Object.assign(upstream, {
    issuer,
    seed: { id, name: `${id[0].toUpperCase()}${id.slice(1)} ID`, issuer, ...CLIENT },
    /** Registers Foyer, once its address is known. */
    admit(foyerUrl) {
      provider = new Provider(issuer, {
        // Its own adapter, which warns at each start unless it is named.
        adapter: (model) => new MemoryAdapter(model, storage),
        jwks: { keys: [key] },
        cookies: { keys: ['a key for cookies'] },
        clients: [
          {
            client_id: CLIENT.clientId,
            client_secret: CLIENT.clientSecret,
            redirect_uris: [`${foyerUrl}/ap/providers/${id}/callback`],
          },
        ],
        pkce: { required: () => true },
        claims: {
          openid: ['sub'],
          email: ['email', 'email_verified'],
          profile: ['name', 'staff_id', 'groups', 'salary'],
        },
        findAccount: (_context, sub) => ({ accountId: sub, claims: () => people.get(sub) }),
        features: { devInteractions: { enabled: false } },
        ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
      });
      handle = provider.callback();
    },
    /** Takes a page that leaves for the provider through it, with no session there, to the URL that leads back. */
    async wayBackFrom(page, person) {
      upstream.person = person;
      const visitor = new page.visitor.constructor({ url: issuer });
      let { location } = page;
      if (!location?.startsWith(issuer)) throw new Error(`Expected a redirect to the provider, but got: ${page.text}`);
      while (location.startsWith(issuer)) ({ location } = await visitor.open(location));
      return location;
    },
    pass: async (page, person) => page.visitor.open(await upstream.wayBackFrom(page, person)),
  });
}
