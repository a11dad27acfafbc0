import { sidFor } from '../../access/logouts.js';
import { logoutUrlsOf, portRuleOf, returnUrlsOf } from '../../apps/client-kinds.js';
import { findClient } from '../../apps/clients.js';
import { isShutOut } from '../../apps/self-registration.js';
import { matchesReturnUrl } from '../../apps/url-matching.js';
import { toSeconds } from '../../platform/clock.js';
import type { Session, SessionOwner } from '../../store/accounts/sessions.js';
import type { Client } from '../../store/apps/clients.js';
import { withQuery } from '../authorize/answer.js';
import { NoDestinationError } from '../authorize/destination.js';
import type { OAuthDeps } from '../deps.js';
import type { Params } from '../params.js';
import { type IdTokenHint, readIdTokenHint } from './id-token.js';
import { isHintedUser } from './request.js';

/** OpenID Connect RP-Initiated Logout §2. */
export interface LogoutRequest {
  client: Client | undefined;
  hint: IdTokenHint | undefined;
  returnUrl: string | undefined;
}

export async function readLogoutRequest(
  deps: OAuthDeps,
  params: Params,
  encodedState: string | undefined,
): Promise<LogoutRequest> {
  const hintText = params.optional('id_token_hint');
  const hint = hintText === undefined ? undefined : await readIdTokenHint(deps, hintText);
  const clientId = params.optional('client_id') ?? hint?.clientId;
  if (hintText !== undefined && (!hint || hint.clientId !== clientId))
    throw new NoDestinationError('badHint', 'id_token_hint');
  const client = clientId === undefined ? undefined : await findClient(deps, clientId);
  if (clientId !== undefined && !client)
    throw new NoDestinationError('unknownClient', 'client_id', { received: clientId });

  const name = 'post_logout_redirect_uri';
  const target = params.optional(name);
  if (target === undefined) return { client, hint, returnUrl: undefined };
  if (!client) throw new NoDestinationError('missing', 'id_token_hint or client_id');
  // The user can still sign out, but is not sent to an app that the operator has stopped trusting.
  if (isShutOut(deps, client)) return { client, hint, returnUrl: undefined };
  const { settings } = client;
  const registered = [...returnUrlsOf(settings), ...logoutUrlsOf(settings)];
  if (!matchesReturnUrl(registered, target, portRuleOf(settings)))
    throw new NoDestinationError('unregisteredLogoutUrl', name, { received: target, client });
  return { client, hint, returnUrl: encodedState ? withQuery(target, `state=${encodedState}`) : target };
}

/** Only an ID token from this very sign-in spares the question. Otherwise any page could sign the user out. */
export function isAboutSession(deps: OAuthDeps, { client, hint }: LogoutRequest, session: Session): boolean {
  return (
    maySpareQuestion(client) &&
    hint?.authTime === toSeconds(session.signedInAt) &&
    isHintedUser(deps, client, hint, session)
  );
}

/** The same for a sign-in that has expired here, whose end some clients still wait for. */
export function isAboutLapsed(deps: OAuthDeps, { client, hint }: LogoutRequest, lapsed: SessionOwner): boolean {
  return maySpareQuestion(client) && hint?.sid === sidFor(deps, lapsed, client.application.companyId);
}

function maySpareQuestion(client: Client | undefined): client is Client {
  return client !== undefined && !client.application.selfRegistered;
}
