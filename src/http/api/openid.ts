import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { prompts } from '../../oauth/authorize/request.js';
import { assertionAlgorithms } from '../../oauth/clients/algorithms.js';
import { RateExceededError } from '../../oauth/clients/call-rates.js';
import { invalidParameter, OAuthError } from '../../oauth/errors.js';
import { grantTypeNames } from '../../oauth/grants/token-request.js';
import { publicKeySet, SIGNING_ALGORITHM } from '../../oauth/openid/signing-keys.js';
import { type Claims, readUserinfo } from '../../oauth/openid/userinfo.js';
import { scopesOpenToSelfRegistered } from '../../oauth/resources.js';
import { builtInScopeNames } from '../../oauth/scopes.js';
import type { HttpDeps } from '../requests/deps.js';
import { bearerTokenOf, bodyParams } from '../requests/params.js';
import { boundTokenOf } from './credentials.js';
import { addEndpoint } from './endpoint.js';

export function addOpenIdRoutes(app: FastifyInstance, deps: HttpDeps): void {
  const metadata = metadataOf(deps);
  // RFC 8414 §3.1 puts a public URL's path after the well-known name, where OpenID Connect puts it before.
  const rfc8414 = '/.well-known/oauth-authorization-server';
  for (const path of new Set(['/.well-known/openid-configuration', rfc8414, rfc8414 + deps.site.basePath])) {
    addEndpoint(app, {
      method: 'GET',
      path,
      cors: true,
      answer: async () =>
        deps.selfRegistration.allowed === 'closed'
          ? metadata
          : { ...metadata, ...(await selfRegistrationMetadata(deps)) },
    });
  }
  addEndpoint(app, { method: 'GET', path: '/.well-known/jwks.json', cors: true, answer: () => publicKeySet(deps) });
  addEndpoint(app, {
    method: ['GET', 'POST'],
    path: '/auth/o2/userinfo',
    cors: true,
    answer: (request, reply) => userinfo(deps, request, reply),
  });
}

/** RFC 6750 §3, which `/user/profile` does not follow. */
async function userinfo(deps: HttpDeps, request: FastifyRequest, reply: FastifyReply): Promise<Claims> {
  const bound = boundTokenOf(deps, request);
  const [token, another] = [
    bound?.token ?? bearerTokenOf(request),
    bodyParams(request).optional('access_token'),
  ].filter(Boolean);
  if (!token) {
    reply.header('www-authenticate', 'Bearer realm="userinfo"');
    throw new OAuthError('invalid_request', 'Send the access token as a Bearer header.', { status: 401 });
  }
  if (another) throw invalidParameter('access_token', 'Send it in the header or in the body, not in both.');
  try {
    return await readUserinfo(deps, bound ?? { token, isInQuery: false });
  } catch (error) {
    // A 401 would make the client throw a good token away.
    if (!(error instanceof OAuthError) || error instanceof RateExceededError) throw error;
    reply.header(
      'www-authenticate',
      `${bound ? 'DPoP' : 'Bearer'} realm="userinfo", error="${error.code}", error_description="${error.message}"`,
    );
    throw new OAuthError(error.code, error.message, { status: error.code === 'insufficient_scope' ? 403 : 401 });
  }
}

/** Under strict mode it leaves out what only a client that has opted out may use. */
function metadataOf({ issuer, strictByDefault, languages }: HttpDeps): object {
  const authentication = ['client_secret_basic', 'client_secret_post', 'private_key_jwt', 'none'];
  const unlessStrict = (name: string): string[] => (strictByDefault ? [] : [name]);
  return {
    issuer,
    authorization_endpoint: `${issuer}/ap/oa`,
    token_endpoint: `${issuer}/auth/o2/token`,
    userinfo_endpoint: `${issuer}/auth/o2/userinfo`,
    device_authorization_endpoint: `${issuer}/auth/o2/create/codepair`,
    introspection_endpoint: `${issuer}/auth/o2/introspect`,
    revocation_endpoint: `${issuer}/auth/o2/revoke`,
    end_session_endpoint: `${issuer}/ap/logout`,
    pushed_authorization_request_endpoint: `${issuer}/auth/o2/par`,
    jwks_uri: `${issuer}/.well-known/jwks.json`,
    scopes_supported: builtInScopeNames,
    response_types_supported: ['code', ...unlessStrict('token'), 'id_token', 'code id_token'],
    response_modes_supported: ['query', 'fragment', 'form_post'],
    grant_types_supported: [...grantTypeNames, ...unlessStrict('implicit')],
    code_challenge_methods_supported: ['S256', ...unlessStrict('plain')],
    prompt_values_supported: prompts,
    subject_types_supported: ['pairwise'],
    id_token_signing_alg_values_supported: [SIGNING_ALGORITHM],
    ...Object.fromEntries(
      ['token', 'introspection', 'revocation'].flatMap((name) => [
        [`${name}_endpoint_auth_methods_supported`, authentication],
        [`${name}_endpoint_auth_signing_alg_values_supported`, assertionAlgorithms],
      ]),
    ),
    dpop_signing_alg_values_supported: assertionAlgorithms,
    claims_supported: [
      'iss',
      'sub',
      'aud',
      'iat',
      'exp',
      'auth_time',
      'amr',
      'sid',
      'nonce',
      'name',
      'preferred_username',
      'nickname',
      'given_name',
      'family_name',
      'picture',
      'email',
      'email_verified',
      'postal_code',
    ],
    authorization_response_iss_parameter_supported: true,
    ui_locales_supported: languages.offered,
    backchannel_logout_supported: true,
    backchannel_logout_session_supported: true,
    claims_parameter_supported: false,
    request_parameter_supported: false,
    request_uri_parameter_supported: false,
  };
}

async function selfRegistrationMetadata(deps: HttpDeps): Promise<object> {
  return {
    registration_endpoint: deps.selfRegistration.allowed === 'open' ? `${deps.issuer}/auth/o2/register` : undefined,
    client_id_metadata_document_supported: true,
    scopes_supported: await scopesOpenToSelfRegistered(deps),
  };
}
