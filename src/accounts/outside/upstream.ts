// Foyer as the client of an OpenID Connect provider. It is loaded at the first sign-in that needs it.

import * as oauth from 'oauth4webapi';
import { DAY, HOUR, SECOND, toSeconds } from '../../platform/clock.js';
import { checkEmail } from '../../platform/email-address.js';
import type { Keyring } from '../../platform/keyring.js';
import { MAX_NAME_LENGTH } from '../../platform/limits.js';
import { fetchOutbound, OutboundError } from '../../platform/outbound/client.js';
import { reasonOf } from '../../platform/setup-error.js';
import { tidyLine } from '../../platform/typed-text.js';
import type { Claims } from '../../store/accounts/users.js';
import { accountIdProblem, isAmrValue, MAX_AMR_VALUES } from '../claims.js';
import type { AccountDeps, Provider } from '../deps.js';
import { checkPostalCode } from '../profile-fields.js';
import type { Attestation } from './identities.js';
import { type LoginRequest, type NewLoginRequest, openLoginRequest } from './login-requests.js';
import { callbackUrlOf } from './providers.js';

/** On the way there, asking again shows whether the provider is up before a person is sent to it. */
const discoveryLife = { there: 10 * SECOND, back: HOUR };

const ANY_AGE_SECONDS = toSeconds(3650 * DAY);

/** `reason` is for the operator's log, and holds no code or token. */
export interface Failure {
  problem: 'providerDown' | 'providerRefused' | 'providerCancelled';
  reason: string;
}

/** By installation, of which a process may run several, and then by issuer. */
const discovered = new WeakMap<Keyring, Map<string, { server: oauth.AuthorizationServer; at: number }>>();

function optionsFor({ issuer }: Provider): oauth.HttpRequestOptions<'GET' | 'POST', URLSearchParams | undefined> {
  return { [oauth.customFetch]: fetchOutbound, [oauth.allowInsecureRequests]: issuer.startsWith('http:') };
}

async function discover(deps: AccountDeps, provider: Provider, maxAge: number): Promise<oauth.AuthorizationServer> {
  const byIssuer = discovered.get(deps.keys) ?? new Map();
  const known = byIssuer.get(provider.issuer);
  if (known && deps.clock.now() - known.at < maxAge) return known.server;
  const response = await oauth.discoveryRequest(new URL(provider.issuer), optionsFor(provider));
  // Some issuers end in a slash, which the seed need not repeat.
  const { issuer } = Object(
    await response
      .clone()
      .json()
      .catch(() => undefined),
  );
  const expected = new URL(issuer === `${provider.issuer}/` ? issuer : provider.issuer);
  const server = await oauth.processDiscoveryResponse(expected, response);
  discovered.set(deps.keys, byIssuer.set(provider.issuer, { server, at: deps.clock.now() }));
  return server;
}

/** Derived from the request's id, so that neither is stored. */
function secretsOf({ keys }: AccountDeps, id: string): { nonce: string; verifier: string } {
  return { nonce: keys.lookupHash('upstream nonce', id), verifier: keys.lookupHash('upstream verifier', id) };
}

/** The address at the provider to send the browser to. */
export async function beginAtProvider(
  deps: AccountDeps & { issuer: string },
  provider: Provider,
  request: NewLoginRequest,
  address: string,
): Promise<string | Failure> {
  let url: URL;
  try {
    url = new URL(String((await discover(deps, provider, discoveryLife.there)).authorization_endpoint));
  } catch (error) {
    return { problem: 'providerDown', reason: `Its discovery document cannot be used: ${reasonOf(error)}` };
  }
  const id = await openLoginRequest(deps, { ...request, providerId: provider.id, providerRef: provider.ref }, address);
  const { nonce, verifier } = secretsOf(deps, id);
  const { prompt, maxAge, loginHint, locale } = request.question;
  const query = {
    response_type: 'code',
    client_id: provider.clientId,
    redirect_uri: callbackUrlOf(deps.issuer, provider),
    scope: provider.scopes.join(' '),
    state: id,
    nonce,
    code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
    code_challenge_method: 'S256',
    prompt: prompt.includes('login') ? 'login' : null,
    // Only a request with one has to be answered with auth_time (OpenID Connect Core §2).
    max_age: maxAge ?? ANY_AGE_SECONDS,
    login_hint: loginHint,
    ui_locales: locale,
  };
  for (const [name, value] of Object.entries(query)) if (value !== null) url.searchParams.set(name, String(value));
  return url.href;
}

export async function finishAtProvider(
  deps: AccountDeps & { issuer: string },
  provider: Provider,
  { id }: LoginRequest,
  query: URLSearchParams,
): Promise<Attestation | Failure> {
  const client: oauth.Client = { client_id: provider.clientId };
  const options = optionsFor(provider);
  const { nonce, verifier } = secretsOf(deps, id);
  try {
    const server = await discover(deps, provider, discoveryLife.back);
    // This checks `iss` (RFC 9207), where the provider sends or promises it.
    const answer = oauth.validateAuthResponse(server, client, query, id);
    // RFC 6749 §2.3.1 makes Basic the one that every provider has, but some list only the other.
    const inBody = server.token_endpoint_auth_methods_supported?.includes('client_secret_basic') === false;
    const secret = (inBody ? oauth.ClientSecretPost : oauth.ClientSecretBasic)(provider.clientSecret);
    const response = await oauth.authorizationCodeGrantRequest(
      server,
      client,
      secret,
      answer,
      callbackUrlOf(deps.issuer, provider),
      verifier,
      options,
    );
    if (response.status >= 500)
      return { problem: 'providerDown', reason: `Its token endpoint answered ${response.status}` };
    const tokens = await oauth.processAuthorizationCodeResponse(server, client, response, {
      expectedNonce: nonce,
      requireIdToken: true,
    });
    await oauth.validateApplicationLevelSignature(server, response, options);
    const signed = oauth.getValidatedIdTokenClaims(tokens) as oauth.IDToken;
    // OpenID Connect Core §5.4: with a code, a provider may keep the profile for its userinfo endpoint.
    const wanted = ['name', 'email', ...provider.claims, provider.accountIdClaim ?? 'sub'];
    const more =
      server.userinfo_endpoint && wanted.some((name) => signed[name] === undefined)
        ? await oauth.processUserInfoResponse(
            server,
            client,
            signed.sub,
            await oauth.userInfoRequest(server, client, tokens.access_token, options),
          )
        : {};
    return attestationOf(provider, { ...more, ...signed });
  } catch (error) {
    return failureOf(error);
  }
}

function failureOf(error: unknown): Failure {
  const { error: code, cause } = Object(error) as { error?: unknown; cause?: unknown };
  if (error instanceof oauth.AuthorizationResponseError && code === 'access_denied')
    return { problem: 'providerCancelled', reason: code };
  const isDown = error instanceof OutboundError || (cause instanceof Response && cause.status >= 500);
  const named = typeof code === 'string' && /^[a-z_]{1,40}$/.test(code) ? ` (${code})` : '';
  const status =
    error instanceof oauth.WWWAuthenticateChallengeError ? ` (${error.status}: check clientId and clientSecret)` : '';
  return { problem: isDown ? 'providerDown' : 'providerRefused', reason: reasonOf(error) + named + status };
}

/** A field that Foyer could not use is left out, since none may block a sign-in. */
function attestationOf(provider: Provider, said: Claims & oauth.IDToken): Attestation | Failure {
  const textOf = (value: unknown): string =>
    typeof value === 'string' || Number.isSafeInteger(value) ? String(value) : '';
  const accountId = provider.accountIdClaim === undefined ? undefined : textOf(said[provider.accountIdClaim]);
  for (const [claim, id] of [
    ['sub', said.sub],
    [provider.accountIdClaim, accountId],
  ]) {
    const problem = id !== undefined && accountIdProblem(id);
    if (problem)
      return { problem: 'providerRefused', reason: `Its claim "${claim}" is missing or cannot be an id. ${problem}` };
  }
  const name = tidyLine(textOf(said.name)) || tidyLine(`${textOf(said.given_name)} ${textOf(said.family_name)}`);
  const amr = Array.isArray(said.amr) ? said.amr.filter(isAmrValue).slice(0, MAX_AMR_VALUES) : [];
  return {
    subject: said.sub,
    accountId,
    details: {
      name: [...name].slice(0, MAX_NAME_LENGTH).join('') || undefined,
      email: said.email === undefined ? undefined : (checkEmail(textOf(said.email)).value ?? null),
      emailVerified:
        said.email === undefined ? undefined : said.email_verified === true || said.email_verified === 'true',
      postalCode: checkPostalCode(textOf(said.postal_code ?? Object(said.address).postal_code)).value || undefined,
    },
    claims: Object.fromEntries(Object.entries(said).filter(([claim]) => provider.claims.includes(claim))),
    signedInAt: said.auth_time === undefined ? undefined : Math.max(0, Math.floor(said.auth_time * SECOND)),
    amr: amr.length > 0 ? amr : undefined,
  };
}
