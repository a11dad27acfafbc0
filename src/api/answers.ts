import { PROOF_ALGORITHMS } from './dpop.js';
import type { Settings } from './options.js';
import type { Refusal } from './refusal.js';

/** RFC 9728. It is public, and clients that run in a browser read it too. */
export function metadataAnswer({ issuer, resource, scopes }: Settings, method: string): Response {
  const headers = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' };
  if (method !== 'GET' && method !== 'HEAD')
    return new Response(null, {
      status: method === 'OPTIONS' ? 204 : 405,
      headers: { ...headers, allow: 'GET, HEAD, OPTIONS' },
    });
  const metadata = {
    resource,
    authorization_servers: [issuer],
    scopes_supported: scopes.length > 0 ? scopes : undefined,
    bearer_methods_supported: ['header'],
    dpop_signing_alg_values_supported: PROOF_ALGORITHMS,
  };
  return Response.json(metadata, { headers: { ...headers, 'cache-control': 'max-age=300' } });
}

/** One challenge only, in the scheme that the client used: MCP clients read no further than the first. */
export function refusalAnswer(settings: Settings, refusal: Refusal, isDpop: boolean, scopes: string[]): Response {
  const { code, message, status } = refusal;
  // RFC 6750 §3.1: a request without credentials is told of no error.
  const parameters = Object.entries({
    ...(code !== 'missing_token' && { error: code, error_description: message }),
    scope: [...new Set(scopes)].join(' '),
    resource_metadata: settings.origin + settings.metadataPath,
    algs: isDpop && PROOF_ALGORITHMS.join(' '),
  }).flatMap(([name, value]) => (value ? `${name}="${value}"` : []));
  const [name, value] =
    status === 503
      ? ['retry-after', '5']
      : ['www-authenticate', `${isDpop ? 'DPoP' : 'Bearer'} ${parameters.join(', ')}`];
  return Response.json(
    { error: code, error_description: message },
    { status, headers: { [name]: value, 'access-control-expose-headers': name, 'cache-control': 'no-store' } },
  );
}
