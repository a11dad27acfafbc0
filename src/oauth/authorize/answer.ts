import type { OAuthDeps } from '../deps.js';
import { errorUriOf, type OAuthError } from '../errors.js';
import type { Destination } from './destination.js';
import { decodeState } from './state.js';

/** What goes back to the app. The order of `fields` is kept: some clients expect `code` or `error` to come first. */
export interface AuthorizationAnswer {
  destination: Destination;
  fields: Record<string, string>;
}

export function errorAnswer(deps: OAuthDeps, destination: Destination, error: OAuthError): AuthorizationAnswer {
  const fields = {
    error: error.code,
    error_description: error.message,
    error_uri: errorUriOf(deps.issuer, error.code),
  };
  return { destination, fields };
}

/** Built as text, because a URL parser would respell the return URL's own query. Only `query` puts anything in that. */
export function returnUrlOf(deps: OAuthDeps, { destination, fields }: AuthorizationAnswer): string {
  const { redirectUri, responseMode, encodedState } = destination;
  const pairs = Object.entries(fields).map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
  if (encodedState) pairs.push(`state=${encodedState}`);
  // RFC 9207: lets a client of several providers tell which one answered.
  pairs.push(`iss=${encodeURIComponent(deps.issuer)}`);
  return responseMode === 'query' ? withQuery(redirectUri, pairs.join('&')) : `${redirectUri}#${pairs.join('&')}`;
}

/** The answer as the popup posts it to its opener, or a form to the app. */
export function messageOf(deps: OAuthDeps, { destination, fields }: AuthorizationAnswer): Record<string, string> {
  const state = destination.encodedState ? { state: decodeState(destination.encodedState) } : undefined;
  return { ...fields, ...state, iss: deps.issuer };
}

/** Adds to the URL's own query, and leaves that as it is. */
export function withQuery(url: string, added: string): string {
  const queryStart = url.indexOf('?');
  if (queryStart < 0) return `${url}?${added}`;
  return queryStart === url.length - 1 || url.endsWith('&') ? url + added : `${url}&${added}`;
}
