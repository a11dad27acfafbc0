import { mayUseGrant, originsOf, portRuleOf, returnUrlsOf } from '../../apps/client-kinds.js';
import { findClient } from '../../apps/clients.js';
import { isShutOut } from '../../apps/self-registration.js';
import { matchesReturnUrl, nearMiss, type UrlDifference } from '../../apps/url-matching.js';
import { isWebUrl } from '../../apps/urls.js';
import { MAX_STATE_LENGTH } from '../../platform/limits.js';
import type { Client } from '../../store/apps/clients.js';
import type { OAuthDeps } from '../deps.js';
import type { Params } from '../params.js';
import { responseTypeOf } from './response-type.js';

type ResponseMode = 'query' | 'fragment' | 'form_post' | 'web_message';

/** Where the answer to an authorization request may go. Until there is one, nothing is sent anywhere. */
export interface Destination {
  client: Client;
  /** A return URL, or with `web_message` the origin of the page that opened the popup. */
  redirectUri: string;
  responseMode: ResponseMode;
  encodedState: string | undefined;
}

export type DestinationProblem =
  | 'missing'
  | 'repeated'
  | 'unknownClient'
  | 'suspended'
  | 'deviceClient'
  | 'unregisteredReturnUrl'
  | 'unregisteredOrigin'
  | 'unregisteredLogoutUrl'
  | 'badHint'
  | 'stateTooLong'
  | 'unknownPushedRequest'
  | 'badDocument';

/** RFC 6749 §4.1.2.1: these errors are shown to the user, and never redirected. */
export class NoDestinationError extends Error {
  override readonly name: string = 'NoDestinationError';

  constructor(
    readonly problem: DestinationProblem,
    readonly parameter: string,
    readonly details: { received?: string; difference?: UrlDifference; reason?: string; client?: Client } = {},
  ) {
    super(`${parameter}: ${problem}`);
  }
}

export async function findDestination(
  deps: OAuthDeps,
  params: Params,
  encodedState: string | undefined,
): Promise<Destination> {
  const clientId = single(params, 'client_id');
  const client = await findClient(deps, clientId);
  if (!client) throw new NoDestinationError('unknownClient', 'client_id', { received: clientId });
  if (isShutOut(deps, client)) throw new NoDestinationError('suspended', 'client_id', { received: clientId, client });
  const { settings } = client;
  if (!mayUseGrant(settings, 'code'))
    throw new NoDestinationError('deviceClient', 'client_id', { received: clientId, client });

  const redirectUri = single(params, 'redirect_uri', client);
  const responseMode = responseModeOf(params, redirectUri);
  if (responseMode === 'web_message') {
    const origins = originsOf(settings);
    if (!origins.includes(redirectUri)) {
      const difference = nearMiss(origins, redirectUri, 'exactPort');
      throw new NoDestinationError('unregisteredOrigin', 'redirect_uri', { received: redirectUri, difference, client });
    }
  } else if (!matchesReturnUrl(returnUrlsOf(settings), redirectUri, portRuleOf(settings))) {
    const difference = nearMiss(returnUrlsOf(settings), redirectUri, portRuleOf(settings));
    throw new NoDestinationError('unregisteredReturnUrl', 'redirect_uri', {
      received: redirectUri,
      difference,
      client,
    });
  }
  // An error sent back without its state would be thrown away by the client, unread.
  if (encodedState && encodedState.length > MAX_STATE_LENGTH)
    throw new NoDestinationError('stateTooLong', 'state', { client });
  return { client, redirectUri, responseMode, encodedState };
}

function single(params: Params, name: string, client?: Client): string {
  const [value, another] = params.all(name);
  if (value === undefined) throw new NoDestinationError('missing', name, { client });
  if (another !== undefined) throw new NoDestinationError('repeated', name, { client });
  return value;
}

/** One that was asked for in vain is refused later, in the mode that this gives. */
function responseModeOf(params: Params, redirectUri: string): ResponseMode {
  const asked = params.text('response_mode');
  if (asked === 'web_message' || asked === 'fragment' || (asked === 'form_post' && isWebUrl(redirectUri))) return asked;
  const type = responseTypeOf(params.text('response_type'));
  return type === undefined || type === 'code' ? 'query' : 'fragment';
}
