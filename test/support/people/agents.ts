// Clients that register themselves.
import { startProvider } from '../provider.js';
import { startLoopbackServer } from '../servers/loopback-server.js';
import { FILES, seedWithApis } from './apis.js';
import { authorizePath, call, exchange, openAs, pat, pkce } from './flows.js';

export const RETURN_URL = 'http://localhost/callback';
export const openSettings = () => ({ seed: seedWithApis(), selfRegistration: 'open' });
export const startOpen = (settings) => startProvider({ ...openSettings(), ...settings });
const usual = { client_name: 'Scribe', redirect_uris: [RETURN_URL], token_endpoint_auth_method: 'none' };

export function register(provider, metadata, address = '10.0.0.1') {
  const headers = { 'content-type': 'application/json', 'x-forwarded-for': address };
  return call(provider, '/auth/o2/register', {
    method: 'POST',
    headers,
    body: JSON.stringify({ ...usual, ...metadata }),
  });
}

export async function registered(provider, metadata, address) {
  const { body } = await register(provider, metadata, address);
  const { client_id, client_secret, redirect_uris } = body;
  return { client_id, client_secret, redirect_uri: redirect_uris[0] };
}

/** A host of metadata documents. Tests change `document`, `status` and `headers`, and read `fetched`. */
export async function startDocumentHost(document = {}) {
  const host = { document, status: 200, headers: {}, files: {}, fetched: [] };
  host.url = await startLoopbackServer(({ url }, response) => {
    host.fetched.push(url);
    response
      .writeHead(host.status, host.headers)
      .end(host.files[url] ?? JSON.stringify({ client_id: host.url + url, ...usual, ...host.document }));
  });
  host.clientAt = (path = '/client.json') => ({ client_id: host.url + path, redirect_uri: RETURN_URL });
  return host;
}

/** The page that a signed-in user gets, and `finish`, which allows it and gives the token endpoint's answer. */
export async function ask(provider, client, params = {}, visitor = undefined) {
  const { verifier, challenge } = pkce();
  const page = await openAs(
    provider,
    pat,
    authorizePath({ scope: undefined, resource: FILES, ...challenge, ...params }, client),
    visitor,
  );
  const finish = async (values) =>
    (await exchange(provider, (await page.submit()).answer.code, { code_verifier: verifier, ...values }, client)).body;
  return Object.assign(page, { finish });
}

export const connect = async (...args) => (await ask(...args)).finish();
