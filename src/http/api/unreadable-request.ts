import { randomUUID } from 'node:crypto';
import { STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { OAuthError } from '../../oauth/errors.js';
import { errorCodeOf } from '../../platform/setup-error.js';
import { corsHeaders, errorBody, uncachedHeaders } from '../requests/answers.js';
import type { HttpDeps } from '../requests/deps.js';

export const MAX_HEADER_BYTES: number = 32 * 1024;

const refusals: Record<string, [status: number, description: string]> = {
  HPE_HEADER_OVERFLOW: [431, `The URL and headers are over the limit of ${MAX_HEADER_BYTES} bytes.`],
  ERR_HTTP_REQUEST_TIMEOUT: [408, 'The request took too long to arrive.'],
};

/** Answers what Node's HTTP parser refused, before there was a request to route, in the usual form. */
export function refuseUnreadableRequest({ issuer, log }: HttpDeps, cause: Error, socket: Duplex): void {
  if (!socket.writable || errorCodeOf(cause) === 'ECONNRESET') {
    socket.destroy();
    return;
  }
  const [status, description] = refusals[errorCodeOf(cause)] ?? [
    400,
    'This is not valid HTTP. Percent-encode the URL.',
  ];
  const requestId = randomUUID();
  log.info({ requestId, route: '(unreadable)', status, error: 'invalid_request', ms: 0 }, 'request');
  const body = JSON.stringify(errorBody(issuer, new OAuthError('invalid_request', description), requestId));
  const headers = {
    ...uncachedHeaders,
    ...corsHeaders,
    'x-amzn-RequestId': requestId,
    'content-type': 'application/json; charset=utf-8',
    'content-length': Buffer.byteLength(body),
    connection: 'close',
  };
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${lines.join('')}\r\n${body}`, () => socket.destroy());
}
