// The one way for a request to leave Foyer. Give it a guard for any URL that the operator did not set.

import { once } from 'node:events';
import { request as httpRequest, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { clearTimeout, setTimeout } from 'node:timers';
import { TLSSocket } from 'node:tls';
import { SECOND } from '../clock.js';
import { errorCodeOf, reasonOf } from '../setup-error.js';
import { checkedLookup, type Guard, guardFor } from './address-guard.js';

export interface OutboundOptions {
  headers?: Record<string, string>;
  /** With one, it is a POST. */
  body?: string;
  /** For the whole exchange, from the look-up to the last byte. */
  timeLimit?: number;
  /** With 0, the body is not read. */
  maxBytes?: number;
  guard?: Guard;
  /** Ends it early, as the time limit does. */
  signal?: AbortSignal;
}

export interface OutboundAnswer {
  status: number;
  headers: IncomingHttpHeaders;
  bytes: Buffer;
  text: string;
  /** Our end of the connection. */
  from: { address: string | undefined; port: number | undefined };
  certificate: { validFrom: number; validTo: number } | undefined;
}

/** Its code is the system's or OpenSSL's, or else `TIME_LIMIT`, `SIZE_LIMIT` or `NOT_PUBLIC`. */
export class OutboundError extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

/** A redirect is an answer like any other, and is never followed. */
export async function getFrom(
  url: string,
  { headers, body, guard, timeLimit = 10 * SECOND, maxBytes = 256 * 1024, signal: stopping }: OutboundOptions = {},
): Promise<OutboundAnswer> {
  const ending = new AbortController();
  const { signal } = ending;
  const end = (): void => ending.abort();
  const timer = setTimeout(end, timeLimit).unref();
  stopping?.addEventListener('abort', end);
  try {
    stopping?.throwIfAborted();
    const target = new URL(url);
    const timedOut = once(signal, 'abort').then(() => undefined);
    const lookup = guard && (await Promise.race([checkedLookup(guard, target), timedOut]));
    if (guard && !lookup) throw new OutboundError('NOT_PUBLIC', 'it is not at a public address');
    const request = (target.protocol === 'https:' ? httpsRequest : httpRequest)(target, {
      lookup,
      method: body === undefined ? 'GET' : 'POST',
      headers,
      signal,
      agent: false,
    }).end(body);
    // Once the answer has begun, a failure shows in reading it.
    request.on('error', () => undefined);
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    const { socket } = response;
    const peer = socket instanceof TLSSocket ? socket.getPeerCertificate() : undefined;
    const head = {
      status: response.statusCode ?? 0,
      headers: response.headers,
      from: { address: socket.localAddress, port: socket.localPort },
      certificate: peer && { validFrom: Date.parse(peer.valid_from), validTo: Date.parse(peer.valid_to) },
    };
    if (maxBytes === 0) request.destroy();
    const bytes = maxBytes === 0 ? Buffer.alloc(0) : await bytesOf(response, maxBytes);
    return { ...head, bytes, text: bytes.toString() };
  } catch (error) {
    if (signal.aborted) throw new OutboundError('TIME_LIMIT', `it did not answer within ${timeLimit / SECOND} s`);
    throw new OutboundError(errorCodeOf(error), reasonOf(error).trim() || errorCodeOf(error));
  } finally {
    clearTimeout(timer);
    stopping?.removeEventListener('abort', end);
  }
}

/** For an outsider's URL. Gives a 200, or else what went wrong, in words that say nothing of the operator's network. */
export async function getFromOutsider(
  url: string,
  publicUrl: string,
  accept: string,
  maxBytes: number,
): Promise<OutboundAnswer | string> {
  try {
    // Voice assistants give the token endpoint 4.5 s, and this may be part of that.
    const answer = await getFrom(url, {
      headers: { accept, 'user-agent': 'Foyer' },
      guard: guardFor(publicUrl),
      timeLimit: 3 * SECOND,
      maxBytes,
    });
    return answer.status === 200 ? answer : `it answered ${answer.status}`;
  } catch (error) {
    const isLimit = error instanceof OutboundError && error.code.endsWith('_LIMIT');
    return isLimit ? error.message : 'it cannot be reached at a public address, with a valid certificate';
  }
}

/** The same as `getFrom` in the shape of `fetch`, for a library that takes one. */
export async function fetchOutbound(
  url: string,
  { headers, body }: { headers: Record<string, string>; body?: unknown },
): Promise<Response> {
  const answer = await getFrom(url, { headers, body: body === undefined || body === null ? undefined : String(body) });
  const received = Object.entries(answer.headers).map(([name, value]): [string, string] => [name, String(value)]);
  return new Response(answer.text || null, { status: answer.status, headers: received });
}

async function bytesOf(response: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response) {
    length += chunk.length;
    if (length > maxBytes) throw new OutboundError('SIZE_LIMIT', `its answer is over ${maxBytes} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
