import { withSid } from '../oauth/openid/backchannel.js';

// What a person would do in a browser, done through the rules that the pages call.

import { removeApps } from '../accounts/connected-apps.js';
import { usersWithEmail } from '../accounts/finding-users.js';
import { isAdmitted } from '../accounts/groups.js';
import { handleOf, hasOwnLogin } from '../accounts/own-login.js';
import { REMEMBERED_SESSION_LIFE } from '../accounts/sign-in/sessions.js';
import { findClient } from '../apps/clients.js';
import { errorAnswer, returnUrlOf } from '../oauth/authorize/answer.js';
import { findDestination, NoDestinationError } from '../oauth/authorize/destination.js';
import { refuseIfPushIsRequired, takePushedRequest } from '../oauth/authorize/pushed.js';
import { type AuthorizationRequest, readAuthorizationRequest } from '../oauth/authorize/request.js';
import { encodedStateIn } from '../oauth/authorize/state.js';
import { allow, deny, firstStep, type Step } from '../oauth/authorize/steps.js';
import { recordConsent, scopesToShow } from '../oauth/consent.js';
import type { OAuthDeps } from '../oauth/deps.js';
import * as device from '../oauth/device/approval.js';
import { accessDenied, OAuthError } from '../oauth/errors.js';
import { Params } from '../oauth/params.js';
import { refreshDocumentForLogin } from '../oauth/registration/entry.js';
import { idsOf } from '../oauth/resources.js';
import { parseScope, readScope } from '../oauth/scope-request.js';
import type { RequestedScope } from '../oauth/scopes.js';
import { apiToIssueFor, issueUserTokens } from '../oauth/tokens/issuing.js';
import { firstRefreshToken } from '../oauth/tokens/rotation.js';
import { findLiveGrant } from '../oauth/tokens/tokens.js';
import { findUserByAccountId } from '../operator/users.js';
import { SetupError } from '../platform/setup-error.js';
import type { Session } from '../store/accounts/sessions.js';
import type { User } from '../store/accounts/users.js';
import type { Client } from '../store/apps/clients.js';
import type { Input } from './inputs.js';
import type { AsUser, IssuedTokens } from './types.js';

async function userOf(deps: OAuthDeps, { email, accountId }: AsUser): Promise<User> {
  if (accountId !== undefined) {
    const user = await findUserByAccountId(deps, accountId);
    if (user) return user;
    throw new SetupError(`No user has the account id "${accountId}". Add them to the seed, or through the admin API.`);
  }
  if (email === undefined)
    throw new SetupError('The seed has no user. Add one, or give the email of one who signed up.');
  const [user, other] = await usersWithEmail(deps, email);
  if (!user) throw new SetupError(`No user has the address "${email}". Add them to the seed.`);
  if (other) throw new SetupError(`Several users have the address "${email}". Give an accountId.`);
  return user;
}

/** No browser holds it, so it is not stored. */
export async function sessionOf(deps: OAuthDeps, who: AsUser): Promise<Session> {
  const user = await userOf(deps, who);
  const signedInAt = deps.clock.now();
  const expiresAt = signedInAt + REMEMBERED_SESSION_LIFE;
  return {
    idHash: '',
    firstIdHash: `${user.id} ${user.accessGeneration}`,
    user,
    remembered: true,
    method: hasOwnLogin(deps, user) ? 'password' : 'handOff',
    userAgent: '',
    address: '',
    signedInAt,
    startedAt: signedInAt,
    expiresAt,
  };
}

export async function clientOf(deps: OAuthDeps, id: string): Promise<Client> {
  await refreshDocumentForLogin(deps, id, '').catch(explainErrorPage);
  const client = await findClient(deps, id);
  if (!client) throw new SetupError(`No client has the id "${id}". Add it to the seed.`);
  return client;
}

function requireAdmitted({ application }: Client, { user }: Session): void {
  if (!isAdmitted(application.allowedGroups, user.claims))
    throw new SetupError(
      `${handleOf(user)} is in none of the allowedGroups of ${application.name}. Add one to their claims.`,
    );
}

function stillTicked(scopes: RequestedScope[], untick: string[]): string[] {
  const fixed = untick.find((name) => !scopes.some((scope) => scope.name === name && !scope.essential));
  if (fixed) throw new SetupError(`"${fixed}" cannot be unticked: the request does not ask for it as optional.`);
  return scopes.map(({ name }) => name).filter((name) => !untick.includes(name));
}

/** With a fault, the app gets that in place of the user's decision. */
export async function signIn(
  deps: OAuthDeps,
  session: Session,
  given: string,
  input: Input<'signIn'>,
  takeFault: () => OAuthError | undefined,
): Promise<string> {
  const pushed = await takePushedRequest(deps, new Params(new URLSearchParams(given))).catch(explainErrorPage);
  const query = pushed ?? given;
  const params = new Params(new URLSearchParams(query));
  await refreshDocumentForLogin(deps, params.text('client_id'), '').catch(explainErrorPage);
  const destination = await findDestination(deps, params, encodedStateIn(query)).catch(explainErrorPage);
  if (destination.responseMode === 'web_message')
    throw new SetupError('A popup answers by message and lands on no URL. Drive it with a browser.');
  try {
    if (!pushed) refuseIfPushIsRequired(destination);
    const fault = takeFault();
    if (fault) throw fault;
    const step = await decide(deps, await readAuthorizationRequest(deps, destination, params), session, input);
    if (step.next === 'notAdmitted') throw accessDenied();
    if (step.next !== 'answer') throw new Error(`The login stopped at the step "${step.next}".`);
    return returnUrlOf(deps, step.answer);
  } catch (error) {
    if (error instanceof OAuthError) return returnUrlOf(deps, errorAnswer(deps, destination, error));
    throw error;
  }
}

function explainErrorPage(error: unknown): never {
  if (!(error instanceof NoDestinationError)) throw error;
  const problem = error.problem.replace(/[A-Z]/g, ' $&').toLowerCase();
  const received = error.details.received ? ` ("${error.details.received}")` : '';
  throw new SetupError(
    `The browser would stop at an error page. ${error.parameter}${received}: ${problem}. ${error.details.reason ?? 'Mend the request or the seed.'}`,
  );
}

async function decide(
  deps: OAuthDeps,
  request: AuthorizationRequest,
  session: Session,
  { decision, untick }: Input<'signIn'>,
): Promise<Step> {
  if (decision === 'allow' && request.prompt.includes('none')) return firstStep(deps, request, session);
  const asked = [...request.scopes, ...scopesToShow(request.scopes)].map(({ name }) => name);
  if (decision === 'deny') return deny(deps, request, asked);
  return allow(deps, request, session, { asked, ticked: stillTicked(request.scopes, untick) });
}

export async function issueTokens(
  deps: OAuthDeps,
  session: Session,
  { clientId, scope, resource, dpopJkt: keyThumbprint }: Input<'issueTokens'>,
): Promise<IssuedTokens> {
  const client = await clientOf(deps, clientId);
  requireAdmitted(client, session);
  const asked = [scope ?? (resource ? [] : 'profile')].flat().join(' ');
  const params = new Params(Object.entries({ scope: asked, resource: resource ?? '' }));
  if (scope !== undefined) parseScope(asked);
  const { names: scopes, apis } = await readScope(deps, client, params, 'user');
  const consented = await recordConsent(deps, session, client, { scopes, apis: idsOf(apis) });
  const grant = await withSid(deps, session, client, consented);
  const live = await findLiveGrant(deps, grant);
  if (!live) throw new SetupError('That grant would allow nothing. Give at least one scope.');
  const aim = { api: await apiToIssueFor(deps, live, params), keyThumbprint };
  return {
    ...(await issueUserTokens(deps, client.settings, grant, live, aim)),
    refresh_token: firstRefreshToken(deps, client.settings, grant, aim),
  };
}

async function waitingDevice(deps: OAuthDeps, userCode: string): Promise<device.DeviceRequest> {
  const pair = await device.findPairByUserCode(deps, userCode);
  const request = pair && (await device.findDeviceRequest(deps, pair.deviceCodeHash));
  if (request && device.isOpen(deps, request.pair)) return request;
  const problem = !pair ? 'is unknown' : pair.status === 'pending' ? 'has expired' : 'is already decided';
  throw new SetupError(`That user code ${problem}. Give the user_code of a code pair that is waiting.`);
}

export async function approveDevice(
  deps: OAuthDeps,
  session: Session,
  { userCode, untick }: Input<'approveDevice'>,
): Promise<void> {
  const request = await waitingDevice(deps, userCode);
  requireAdmitted(request.client, session);
  await device.allowDevice(deps, request, session, stillTicked(request.scopes, untick));
}

export async function denyDevice(deps: OAuthDeps, _session: Session, { userCode }: Input<'denyDevice'>): Promise<void> {
  await device.denyDevice(deps, await waitingDevice(deps, userCode));
}

export async function removeApp(deps: OAuthDeps, { user }: Session, { clientId }: Input<'removeApp'>): Promise<void> {
  const { application } = await clientOf(deps, clientId);
  if ((await removeApps(deps, user, 'user', application.id)) === 0)
    throw new SetupError(`${handleOf(user)} is not connected to ${application.name}. Sign them in first.`);
}
