// oidc-provider with its in-memory store, set up to do no more work than Foyer does for the same answer.
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import Provider, { type AdapterFactory, type Client, type JWK } from 'oidc-provider';
import {
  type ActiveUser,
  API_SCOPE,
  API_URL,
  appAt,
  appIndexOf,
  CLIENT_SCOPE,
  type Feature,
  isActive,
  personAt,
  RETURN_URL,
  USUAL,
} from './population.js';

const HOUR = 3600;
const text = { type: 'string' } as const;
const { values: flags } = parseArgs({ options: { port: text, key: text, feature: text, 'users-file': text } });
const feature = flags.feature as Feature;
const grantIds = new Map<string, string>();
const size = flags['users-file'] ? USUAL : { users: 0, apps: 1 };
const people = new Map(Array.from({ length: size.users }, (_, index) => [`account-${index}`, personAt(index)]));

// Its own adapter, which by default would keep only the last thousand things.
const adapterModule = 'oidc-provider/lib/adapters/memory_adapter.js';
const { default: MemoryAdapter } = await import(adapterModule);
const storage = new Map();
const adapter: AdapterFactory = (model) => new MemoryAdapter(model, storage);

const provider = new Provider(`http://127.0.0.1:${flags.port}`, {
  adapter,
  jwks: { keys: [JSON.parse(flags.key ?? '') as JWK] },
  clients: Array.from({ length: size.apps }, (_, index) => ({
    client_id: appAt(index).clientId,
    client_secret: appAt(index).secret,
    redirect_uris: [RETURN_URL],
    grant_types: ['authorization_code', 'refresh_token', 'client_credentials'],
    // Userinfo needs the openid scope, and so a login gets an ID token. This is the cheapest kind.
    id_token_signed_response_alg: 'HS256',
  })),
  enabledJWA: { idTokenSigningAlgValues: ['HS256', 'RS256'] },
  scopes: ['openid', 'offline_access', CLIENT_SCOPE],
  claims: { openid: ['sub'], profile: ['name', 'email'] },
  findAccount: (_context, sub) =>
    people.has(sub) ? { accountId: sub, claims: () => ({ sub, ...people.get(sub) }) } : undefined,
  features: {
    devInteractions: { enabled: false },
    clientCredentials: { enabled: true },
    ...(feature === 'JWT refresh' && {
      resourceIndicators: {
        useGrantedResource: () => true,
        getResourceServerInfo: () => ({ scope: API_SCOPE, accessTokenFormat: 'jwt' }),
      },
    }),
    introspection: { enabled: true, allowedPolicy: (_context, client, token) => token.clientId === client.clientId },
  },
  issueRefreshToken: () => true,
  rotateRefreshToken: feature === 'Rotating refresh',
  expiresWithSession: () => false,
  ttl: {
    AccessToken: HOUR,
    ClientCredentials: HOUR,
    IdToken: HOUR,
    RefreshToken: HOUR,
    Grant: HOUR,
    Session: HOUR,
    Interaction: HOUR,
  },
});

// The two calls that Foyer's admin API has for the operator's site, here without a key.
if (feature === 'Login by hand-off')
  provider.use(async (context, next) => {
    const [, kind, id = '', action] = context.path.split('/');
    const interaction = kind === 'interaction' && (await provider.Interaction.find(id));
    if (!interaction) return next();
    if (action === 'accept') {
      const { accountId } = (await json(context.req)) as { accountId: string };
      interaction.result = { login: { accountId }, consent: { grantId: grantIds.get(accountId) } };
      await interaction.save(HOUR);
    }
    context.body = action ? { redirectTo: interaction.returnTo } : { prompt: interaction.prompt.name };
  });

async function activate(index: number): Promise<ActiveUser> {
  const accountId = `account-${index}`;
  const app = appAt(appIndexOf(index, size));
  const grant = new provider.Grant({ accountId, clientId: app.clientId });
  grant.addOIDCScope('openid profile');
  if (feature === 'JWT refresh') grant.addResourceScope(API_URL, API_SCOPE);
  const grantId = await grant.save();
  if (feature === 'Login by hand-off') grantIds.set(accountId, grantId);
  const token = {
    accountId,
    grantId,
    gty: 'authorization_code',
    client: (await provider.Client.find(app.clientId)) as Client,
  };
  const session = new provider.Session();
  session.loginAccount({ accountId });
  session.grantIdFor(app.clientId, grantId);
  session.sidFor(app.clientId, randomUUID());
  return {
    ...app,
    email: personAt(index).email,
    subject: accountId,
    cookie: `_session=${await session.save(HOUR)}`,
    accessToken: await new provider.AccessToken({ ...token, scope: 'openid profile' }).save(),
    // Without openid, so that a refresh signs no ID token.
    refreshToken: await new provider.RefreshToken({ ...token, scope: 'profile' }).save(),
  };
}

const users: ActiveUser[] = [];
for (let index = 0; index < size.users; index++) if (isActive(index)) users.push(await activate(index));
if (flags['users-file']) writeFileSync(flags['users-file'], JSON.stringify(users));
// As long as the others keep a connection, so that none is closed while another contender has its turn.
provider.listen(Number(flags.port), '127.0.0.1').keepAliveTimeout = 72_000;
