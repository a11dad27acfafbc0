import * as oauth from 'oauth4webapi';
import { endpointOf, issuerOf, type LoginClientOptions } from './options.js';
import { invalidResponse, send } from './transport.js';

/** The arguments that each of oauth4webapi's calls begins and ends with. */
export interface OAuthCall {
  server: oauth.AuthorizationServer;
  client: oauth.Client;
  authentication: oauth.ClientAuth;
  http: oauth.HttpRequestOptions<'POST', URLSearchParams>;
}

export function oauthCall(options: LoginClientOptions, name: 'token' | 'codePair', signal?: AbortSignal): OAuthCall {
  const endpoint = endpointOf(options, name);
  return {
    server: {
      issuer: issuerOf(options) ?? endpoint,
      token_endpoint: endpoint,
      device_authorization_endpoint: endpoint,
    },
    client: { client_id: options.clientId },
    authentication: options.clientSecret ? oauth.ClientSecretPost(options.clientSecret) : oauth.None(),
    // `checkOptions` has already settled where plain HTTP is allowed.
    http: { signal, [oauth.allowInsecureRequests]: true, [oauth.customFetch]: (url, init) => send(options, url, init) },
  };
}

/** Runs one of oauth4webapi's checks. Its error is not passed on as the cause, since that holds the tokens. */
export async function checkAnswer<Answer>(
  { server, client }: OAuthCall,
  response: Response,
  check: (server: oauth.AuthorizationServer, client: oauth.Client, response: Response) => Promise<Answer>,
): Promise<Answer> {
  try {
    return await check(server, client, response);
  } catch (error) {
    throw invalidResponse(response, error instanceof Error ? error.message : 'it could not be read');
  }
}
