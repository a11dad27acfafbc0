// The end of a request that is allowed: its code, its tokens, or both.

import { withAccess } from '../../access/generation.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { Authorization } from '../../store/oauth/authorizations.js';
import type { Grant } from '../../store/oauth/grants.js';
import { recordConsent } from '../consent.js';
import type { OAuthDeps } from '../deps.js';
import { accessDenied } from '../errors.js';
import { withSid } from '../openid/backchannel.js';
import { issueIdToken } from '../openid/id-token.js';
import { Params } from '../params.js';
import { idsOf } from '../resources.js';
import { apiToIssueFor, issueAccessToken } from '../tokens/issuing.js';
import { findLiveGrant } from '../tokens/tokens.js';
import type { AuthorizationAnswer } from './answer.js';
import { issueCode } from './codes.js';
import type { AuthorizationRequest } from './request.js';
import { answersWith } from './response-type.js';

export async function grantRequest(
  deps: OAuthDeps,
  request: AuthorizationRequest,
  session: Session,
  scopes: string[],
  consent?: Authorization,
): Promise<AuthorizationAnswer> {
  const { responseType, client } = request;
  const consented = await recordConsent(
    deps,
    session,
    client,
    { scopes, apis: idsOf(request.apis), requested: request.scopes },
    consent,
  );
  const grant = await withSid(deps, session, client, consented);
  deps.activity.funnel.count(client.application.id, client.ref, 'allowed');
  const scope = scopes.join(' ');
  const code = answersWith(responseType, 'code')
    ? { code: await issueCode(deps, request, grant, session.user) }
    : undefined;
  const token = responseType === 'code' ? undefined : await tokenFields(deps, request, grant, code?.code);
  // A code's exchange looks at the user's access again, but nothing comes after a token.
  if (token) await withAccess(deps, session.user, async () => undefined);
  return { destination: request, fields: Object.assign({}, code, token, { scope: token?.scope ?? scope }) };
}

async function tokenFields(
  deps: OAuthDeps,
  { responseType, client, openid }: AuthorizationRequest,
  grant: Grant,
  code: string | undefined,
): Promise<Record<string, string>> {
  const live = await findLiveGrant(deps, grant);
  if (!live) throw accessDenied();
  if (responseType === 'token') {
    const api = await apiToIssueFor(deps, live, new Params());
    const { access_token, token_type, expires_in, scope } = await issueAccessToken(deps, client.settings, grant, live, {
      api,
      isFirst: true,
    });
    return { access_token, token_type, expires_in: String(expires_in), scope };
  }
  if (code === undefined) {
    // The ID token is all that this login was for.
    deps.activity.lastUse.note(grant.authorizationId, live.standing.usedDay);
    for (const step of ['exchanged', 'used'] as const)
      deps.activity.funnel.count(client.application.id, client.ref, step);
  }
  return { id_token: await issueIdToken(deps, client.settings, grant, live, { nonce: openid?.nonce, code }) };
}
