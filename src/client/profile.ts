import { LoginError } from './error.js';
import { endpointOf, type LoginClientOptions } from './options.js';
import { checkShape } from './tokens.js';
import { invalidResponse, parseJson, requestIdOf, send } from './transport.js';

const MAX_FIELD_LENGTH = 512;

/** The user typed all but `userId`, so escape these values like any other input. */
export interface Profile {
  userId: string;
  name?: string;
  email?: string;
  postalCode?: string;
}

export interface TokenInfo {
  userId: string;
  /** In milliseconds since the epoch. */
  expiresAt: number;
}

function isLine(value: unknown): value is string {
  return typeof value === 'string' && value.length <= MAX_FIELD_LENGTH && !/\p{Cc}/u.test(value);
}

function userIdIn(response: Response, value: unknown): string {
  if (isLine(value) && /^\S+$/.test(value)) return value;
  throw invalidResponse(response, 'user_id is missing or malformed.');
}

export async function readProfile(options: LoginClientOptions, accessToken: string): Promise<Profile> {
  const headers = { authorization: `Bearer ${checkShape(accessToken, 'invalid_token')}`, accept: 'application/json' };
  const response = await send(options, endpointOf(options, 'profile'), { headers });
  const answer = parseJson(await response.text());
  const profile: Profile = { userId: userIdIn(response, answer.user_id) };
  for (const [field, key] of [
    ['name', 'name'],
    ['email', 'email'],
    ['postalCode', 'postal_code'],
  ] as const) {
    const value = answer[key] ?? '';
    if (!isLine(value)) throw invalidResponse(response, `${key} is not one line of text.`);
    if (value) profile[field] = value;
  }
  return profile;
}

export async function verifyToken(options: LoginClientOptions, accessToken: string): Promise<TokenInfo> {
  const token = checkShape(accessToken, 'invalid_token');
  const url = new URL(endpointOf(options, 'tokenInfo'));
  // A header keeps the token out of proxies' logs, but LWA documents only the query for this endpoint.
  const isFoyer = options.endpoints?.tokenInfo === undefined;
  if (!isFoyer) url.searchParams.set('access_token', token);
  const response = await send(options, url.href, { headers: isFoyer ? { authorization: `Bearer ${token}` } : {} });
  const { aud, user_id, exp } = parseJson(await response.text());
  if (typeof aud !== 'string' || typeof exp !== 'number') throw invalidResponse(response, 'aud or exp is missing.');
  if (aud !== options.clientId) {
    throw new LoginError('wrong_audience', 'The token was issued to another client.', {
      requestId: requestIdOf(response),
    });
  }
  return { userId: userIdIn(response, user_id), expiresAt: Date.now() + exp * 1000 };
}
