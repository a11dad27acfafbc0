import { LoginError } from './error.js';

const TOLERANCE_MS = 5 * 60 * 1000;

export interface Notice {
  /** The `webhook-id`. A notice can arrive twice, and has the same one then. */
  id: string;
  /** Later releases may add types. Answer 2xx to one that you do not know. */
  type:
    | 'authorization.removed'
    | 'account.deleted'
    | 'account.disabled'
    | 'account.enabled'
    | 'profile.changed'
    | 'test'
    | 'account.created'
    | 'authorization.granted';
  /** When it happened, which may be days before it arrives. */
  timestamp: Date;
  /** As in the profile. An application's notices all have it. */
  userId: string | undefined;
  applicationId: string | undefined;
  /** Only in the operator's notices. */
  accountId: string | undefined;
}

export interface NoticeRequest {
  headers: Headers | Record<string, string | string[] | undefined>;
  /** As it came, not parsed. */
  body: string | Uint8Array | ArrayBuffer;
}

/** Checks a notice's signature and age, as Standard Webhooks has them, and reads it. */
export async function verifyNotice(request: Request | NoticeRequest, secret: string): Promise<Notice> {
  const key = await keyOf(secret);
  const body = await bodyOf(request);
  const [id, timestamp, signatures] = [
    headerOf(request, 'id'),
    headerOf(request, 'timestamp'),
    headerOf(request, 'signature'),
  ];
  const signed = new TextEncoder().encode(`${id}.${timestamp}.${body}`);
  const verdicts = (signatures.match(/(?<=(?:^| )v1,)[A-Za-z0-9+/]{43}=/g) ?? [])
    .slice(0, 10)
    .map((signature) => crypto.subtle.verify('HMAC', key, bytesOf(signature), signed));
  if (!(await Promise.all(verdicts)).includes(true))
    throw refusal('Its signature does not match. Check the secret, and pass the body exactly as it came.');
  if (!(Math.abs(Date.now() - Number(timestamp) * 1000) <= TOLERANCE_MS))
    throw refusal("It was signed more than five minutes from now. It is a replay, or this machine's clock is wrong.");
  return read(id, body);
}

function refusal(reason: string): LoginError {
  return new LoginError('invalid_notice', `This is no notice from the provider. ${reason}`);
}

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

function keyOf(secret: string): ReturnType<typeof crypto.subtle.importKey> {
  const encoded = /^whsec_((?:[A-Za-z0-9+/]{4})+(?:[A-Za-z0-9+/]{2,3})?)={0,2}$/.exec(String(secret).trim())?.[1];
  if (!encoded) throw new LoginError('invalid_options', 'Give the notice secret, which starts with whsec_.');
  return crypto.subtle.importKey('raw', bytesOf(encoded), { name: 'HMAC', hash: 'SHA-256' }, false, ['verify']);
}

async function bodyOf(request: Request | NoticeRequest): Promise<string> {
  if ('text' in request && typeof request.text === 'function') return request.text();
  const { body } = request;
  if (typeof body === 'string') return body;
  if (ArrayBuffer.isView(body) || body instanceof ArrayBuffer) return new TextDecoder().decode(body);
  throw new LoginError(
    'invalid_options',
    'Give the body as it came, as text or bytes. In Express, put express.raw({ type: "application/json" }) on this route.',
  );
}

function headerOf({ headers }: Request | NoticeRequest, part: string): string {
  const name = `webhook-${part}`;
  const value =
    typeof headers?.get === 'function'
      ? headers.get(name)
      : Object.entries(headers ?? {}).find(([key]) => key.toLowerCase() === name)?.[1];
  if (!value) throw refusal(`It has no ${name} header.`);
  return [value].flat().join(' ');
}

function read(id: string, body: string): Notice {
  try {
    const { type, timestamp, data } = JSON.parse(body);
    return {
      id,
      type,
      timestamp: new Date(timestamp),
      userId: data.user_id,
      applicationId: data.application_id,
      accountId: data.account_id,
    };
  } catch {
    throw refusal('Its body is not the JSON of one.');
  }
}
