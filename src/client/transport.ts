import { LoginError, providerError } from './error.js';
import type { LoginClientOptions } from './options.js';

const DEFAULT_TIMEOUT_MS = 10_000;

export type Json = Record<string, unknown>;

export function abortedError(signal: AbortSignal): LoginError {
  return new LoginError('aborted', 'The call was aborted.', { cause: signal.reason });
}

/** Sends one request within the time limit. Whatever comes back is a success, with its body already read. */
export async function send(options: LoginClientOptions, url: string, init: RequestInit): Promise<Response> {
  const { signal } = init;
  const { timeoutMs = DEFAULT_TIMEOUT_MS, fetch: fetcher = fetch } = options;
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, timeoutMs);
  signal?.addEventListener('abort', abort);
  let response: Response;
  let body: string;
  try {
    signal?.throwIfAborted();
    // A redirect could carry the secret or the token to another host.
    response = await fetcher(url, { ...init, redirect: 'manual', signal: controller.signal });
    body = await response.text();
  } catch (cause) {
    if (signal?.aborted) throw abortedError(signal);
    const { origin } = new URL(url);
    if (controller.signal.aborted) throw new LoginError('timeout', `${origin} did not answer within ${timeoutMs} ms.`);
    throw new LoginError('network_error', `${origin} could not be reached.`, { cause });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }

  if (response.ok) return new Response(body, { headers: response.headers });
  const { error, error_description } = parseJson(body);
  throw providerError(error, error_description, { status: response.status, requestId: requestIdOf(response) });
}

export function parseJson(text: string): Json {
  try {
    return Object(JSON.parse(text)) as Json;
  } catch {
    return {};
  }
}

export function invalidResponse(response: Response, problem: string): LoginError {
  return new LoginError('invalid_response', `The provider's answer is not valid: ${problem}`, {
    requestId: requestIdOf(response),
  });
}

export function requestIdOf(response: Response): string | undefined {
  return response.headers.get('x-amzn-RequestId') ?? undefined;
}
