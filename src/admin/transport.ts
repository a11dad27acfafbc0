import { isImage, jsonOf } from './arguments.js';
import { AdminError, type AdminErrorCode } from './error.js';
import { type AdminClientOptions, checkedOptions } from './options.js';

type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
type Json = Record<string, unknown>;

/** Paths start after /admin/v1. */
export interface Connection {
  /** Resolves to the answer, which must have `field`: a proxy's own 200 is no success. */
  ask<Answer>(method: Method, path: string, field: keyof Answer & string, body?: object): Promise<Answer>;
  /** For what Foyer answers with 204. */
  tell(method: Method, path: string, body?: object): Promise<void>;
}

export function connect(options: AdminClientOptions): Connection {
  const { url, key, timeoutMs, fetch: given } = checkedOptions(options);

  async function send(method: Method, path: string, body?: object): Promise<{ response: Response; json: Json }> {
    const [type, content] =
      body && isImage(body) ? ['application/octet-stream', body] : ['application/json', body && jsonOf(body)];
    const headers = { authorization: `Bearer ${key}`, ...(body && { 'content-type': type }) };
    // A redirect could carry the key to another host.
    const init: RequestInit = { method, headers, body: content as RequestInit['body'], redirect: 'manual' };
    const controller = new AbortController();
    const timer = setTimeout(() => controller.abort(), timeoutMs);
    try {
      const response = await (given ?? fetch)(`${url}/admin/v1${path}`, { ...init, signal: controller.signal });
      return { response, json: parseJson(await response.text()) };
    } catch (cause) {
      if (controller.signal.aborted) throw new AdminError('timeout', `${url} did not answer within ${timeoutMs} ms.`);
      throw new AdminError('network_error', `${url} could not be reached.`, { cause });
    } finally {
      clearTimeout(timer);
    }
  }

  function failure({ status, headers }: Response, { error, error_description: description }: Json): AdminError {
    const details = { status, requestId: headers.get('x-amzn-RequestId') ?? undefined };
    // A gateway may quote the header that it refuses.
    const withoutKey = (text: string): string => text.replaceAll(key, '[key]');
    if (status >= 400 && typeof error === 'string' && typeof description === 'string')
      return new AdminError(withoutKey(error), withoutKey(description), details);
    const what = status >= 300 && status < 400 ? 'a redirect, which is never followed' : "something not Foyer's";
    const message = `${url} answered ${status} with ${what}. Check url, and any proxy in front of Foyer.`;
    return new AdminError(codeForStatus(status), message, details);
  }

  return {
    async ask<Answer>(method: Method, path: string, field: string, body?: object): Promise<Answer> {
      const { response, json } = await send(method, path, body);
      if (!response.ok || !(field in json)) throw failure(response, json);
      return json as Answer;
    },
    async tell(method: Method, path: string, body?: object): Promise<void> {
      const { response, json } = await send(method, path, body);
      if (response.status !== 204) throw failure(response, json);
    },
  };
}

function parseJson(text: string): Json {
  try {
    return Object(JSON.parse(text)) as Json;
  } catch {
    return {};
  }
}

/** A proxy's 404 is never `not_found`, which callers take to mean that the user is gone. */
function codeForStatus(status: number): AdminErrorCode {
  if (status === 429) return 'too_many_requests';
  if (status > 501) return 'temporarily_unavailable';
  return status >= 500 ? 'server_error' : 'invalid_response';
}
