/** Foyer's own codes, and those for what goes wrong on this side. A newer Foyer may send others. */
export type AdminErrorCode =
  | 'conflict'
  | 'forbidden'
  | 'invalid_request'
  | 'invalid_token'
  | 'not_found'
  | 'server_error'
  | 'temporarily_unavailable'
  | 'too_many_requests'
  | 'invalid_argument'
  | 'invalid_options'
  | 'invalid_response'
  | 'network_error'
  | 'timeout'
  | (string & {});

interface Details {
  status?: number;
  requestId?: string;
  cause?: unknown;
}

/** The only error that this library throws. Its message names the cause, and never holds the key. */
export class AdminError extends Error {
  override readonly name: string = 'AdminError';
  readonly code: AdminErrorCode;
  /** Undefined when no answer came. */
  readonly status: number | undefined;
  /** Finds the request in Foyer's log. */
  readonly requestId: string | undefined;

  constructor(code: AdminErrorCode, message: string, { status, requestId, cause }: Details = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.status = status;
    this.requestId = requestId;
  }
}
