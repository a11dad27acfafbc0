import { isOutage } from '../store/database.js';
import { type ErrorCode, errorTable } from './error-table.js';

const MAX_QUOTED_LENGTH = 80;

export interface ErrorDetails {
  status?: number;
  retryAfterSeconds?: number;
  /** Shown in the App Console alone, where the description has to keep to LWA's words. */
  consoleHint?: string;
}

/** A refusal that goes over the wire. Its message is the `error_description`. */
export class OAuthError extends Error {
  override readonly name: string = 'OAuthError';
  readonly code: ErrorCode;
  /** The description without the values that the caller sent, fit to be stored and shown to others. */
  readonly impersonal: string;
  readonly status: number;
  readonly retryAfterSeconds: number | undefined;

  constructor(code: ErrorCode, description: string, details: ErrorDetails = {}) {
    // RFC 6749 §5.2: printable ASCII, without a double quote or a backslash.
    super(description.replace(/[«»]/g, "'").replace(/[^ !#-[\]-~]/gu, '?'));
    this.impersonal =
      description.replace(/«.*?»/gs, '[withheld]') + (details.consoleHint ? `. ${details.consoleHint}` : '');
    this.code = code;
    this.status = details.status ?? errorTable[code].status;
    this.retryAfterSeconds = details.retryAfterSeconds;
  }
}

/** A value that the caller sent, short enough for a description. Never pass it a secret, code or token. */
export function quote(value: string): string {
  const shown = value.length > MAX_QUOTED_LENGTH ? `${value.slice(0, MAX_QUOTED_LENGTH)}...` : value;
  // OAuthError knows a quoted value by these marks.
  return `«${shown.replace(/[«»]/g, '?')}»`;
}

export function errorUriOf(issuer: string, code: ErrorCode): string {
  return `${issuer}/errors/${code}`;
}

/** What a caller may be told about something that went wrong on our side. */
export function faultOf(error: unknown, code: 'server_error' | 'ServerError' = 'server_error'): OAuthError {
  return isOutage(error)
    ? new OAuthError('temporarily_unavailable', 'The server cannot answer just now. Try again.', {
        retryAfterSeconds: 5,
      })
    : new OAuthError(code, 'The server encountered an unexpected error. Try again.');
}

// Each description below starts with LWA's own words, since people search for them and some clients match on them.

export function missingParameter(name: string, hint?: string): OAuthError {
  const description = `The request is missing a required parameter : ${name}`;
  return new OAuthError('invalid_request', hint ? `${description}. ${hint}` : description);
}

export function invalidParameter(name: string, hint: string, code: ErrorCode = 'invalid_request'): OAuthError {
  return new OAuthError(code, `The request has an invalid parameter : ${name}. ${hint}`);
}

export function invalidScope(hint: string): OAuthError {
  return invalidParameter('scope', hint, 'invalid_scope');
}

export function invalidToken(hint: string): OAuthError {
  return invalidParameter('access_token', hint, 'invalid_token');
}

export function invalidClient(hint: string): OAuthError {
  return new OAuthError('invalid_client', `Client authentication failed. ${hint}`);
}

export function invalidGrant(name: string, hint: string): OAuthError {
  return new OAuthError('invalid_grant', `The request has an invalid grant parameter : ${name}. ${hint}`);
}

export function unsupportedGrantType(hint: string): OAuthError {
  const description = 'The authorization grant type is not supported by the authorization server';
  return new OAuthError('unsupported_grant_type', `${description}. ${hint}`);
}

export function accessDenied(): OAuthError {
  return new OAuthError('access_denied', 'Access not permitted.');
}
