import { createHash, randomUUID } from 'node:crypto';
import { calculateJwkThumbprint, exportJWK, generateKeyPair, importJWK, SignJWT } from 'jose';
import { seedOfAllKinds } from './clients.js';
import { authorizePath, post, shop } from './flows.js';

export const ORDERS = 'https://orders.example.test';
export const FILES = 'https://files.example.test/mcp/';
export const ordersApi = { client_id: 'orders-api', client_secret: 'orders-secret-for-local-use-only' };
export const filesApi = { client_id: 'files-api', client_secret: 'files-secret-for-local-use-only' };

/** Two APIs that the shop may use. Orders has opaque tokens. Files has JWTs, and is open to self-registered clients. */
export function seedWithApis(change) {
  return seedOfAllKinds({}, (parts) => {
    const { seed, shop } = parts;
    Object.assign(seed.users[0], { accountId: 'pat-7', claims: { plan: 'pro' } });
    seed.scopes.push(
      { name: 'files:read', description: 'Read your files', claims: ['plan'] },
      { name: 'files:write', description: 'Change your files' },
      { name: 'files:index', description: 'Index files', subject: 'client' },
    );
    shop.scopes.push('files:read', 'files:index');
    const clients = [ordersApi, filesApi].map(({ client_id, client_secret }) => ({
      type: 'web',
      id: client_id,
      secret: client_secret,
    }));
    seed.companies.push({
      name: 'Ours',
      applications: [{ name: 'Our APIs', privacyUrl: 'https://example.test', clients }],
    });
    seed.apis = [
      { url: ORDERS, name: 'Orders', scopes: ['orders:read', 'messaging:push'], clients: [ordersApi.client_id] },
      {
        url: FILES,
        name: 'Files',
        scopes: 'files:read files:write files:index',
        tokenFormat: 'jwt',
        selfRegistered: true,
        clients: [filesApi.client_id],
      },
    ];
    change?.({ ...parts, orders: seed.apis[0], files: seed.apis[1] });
  });
}

export const pathFor = (resources, params, client) =>
  authorizePath(params, client) + resources.map((url) => `&resource=${encodeURIComponent(url)}`).join('');

export const introspect = async (provider, token, caller = shop) =>
  (await post(provider, '/auth/o2/introspect', { ...caller, token })).body;

export async function newDpopKey() {
  return dpopKeyOf(await exportJWK((await generateKeyPair('ES256', { extractable: true })).privateKey));
}

export async function dpopKeyOf({ d, ...jwk }) {
  const privateKey = await importJWK({ d, ...jwk }, 'ES256', { extractable: true });
  /** The headers of a POST to the token endpoint, or with `token` of a GET with it. */
  async function headers(provider, { path = '/auth/o2/token', token, claims, header } = {}) {
    const usual = {
      jti: randomUUID(),
      htm: token ? 'GET' : 'POST',
      htu: provider.url + path,
      iat: Math.floor((provider.now ?? Date.now()) / 1000),
    };
    const ath = token && createHash('sha256').update(token).digest('base64url');
    const dpop = await new SignJWT({ ...usual, ath, ...claims })
      .setProtectedHeader({ alg: 'ES256', typ: 'dpop+jwt', jwk, ...header })
      .sign(privateKey);
    return { dpop, ...(token && { authorization: `DPoP ${token}` }) };
  }
  return { headers, jwk, privateKey, thumbprint: await calculateJwkThumbprint(jwk) };
}
