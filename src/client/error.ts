const serverCodes = [
  'access_denied',
  'authorization_pending',
  'consent_required',
  'expired_token',
  'insufficient_scope',
  'interaction_required',
  'invalid_client',
  'invalid_grant',
  'invalid_request',
  'invalid_scope',
  'invalid_token',
  'login_required',
  'server_error',
  'slow_down',
  'temporarily_unavailable',
  'too_many_requests',
  'unauthorized_client',
  'unsupported_grant_type',
  'unsupported_response_type',
] as const;

/** The provider's own codes, and those for what goes wrong on this side. They stay the same in every release. */
export type LoginErrorCode =
  | (typeof serverCodes)[number]
  | 'aborted'
  | 'invalid_notice'
  | 'invalid_options'
  | 'invalid_response'
  | 'invalid_state'
  | 'network_error'
  | 'timeout'
  | 'wrong_audience';

interface Details {
  status?: number;
  requestId?: string;
  cause?: unknown;
}

/** The only error that this library throws. Its message holds no secret, code or token. */
export class LoginError extends Error {
  override readonly name: string = 'LoginError';
  readonly code: LoginErrorCode;
  readonly status: number | undefined;
  /** Finds the request in the provider's log. */
  readonly requestId: string | undefined;

  constructor(code: LoginErrorCode, message: string, { status, requestId, cause }: Details = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.status = status;
    this.requestId = requestId;
  }
}

/** Makes an error of what the provider sent. A proxy's error page has no code, so the status stands in for one. */
export function providerError(error: unknown, description: unknown, details: Details = {}): LoginError {
  const { status = 400 } = details;
  const code = serverCodes.find((known) => known === String(error).toLowerCase()) ?? codeForStatus(status);
  const message = typeof description === 'string' ? description : `The provider answered with ${error ?? status}.`;
  return new LoginError(code, message, details);
}

function codeForStatus(status: number): LoginErrorCode {
  if (status === 429) return 'too_many_requests';
  if (status > 501) return 'temporarily_unavailable';
  return status >= 500 ? 'server_error' : 'invalid_response';
}
