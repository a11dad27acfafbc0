// Standard Webhooks: github.com/standard-webhooks/standard-webhooks

import { createHmac, randomBytes } from 'node:crypto';
import { toSeconds } from '../platform/clock.js';
import type { Keyring } from '../platform/keyring.js';
import type { Checked } from '../platform/typed-text.js';
import type { NoticeEndpoint } from '../store/notices/endpoints.js';

const PREFIX = 'whsec_';

export const NOTICE_SECRET_ADVICE = `Use ${PREFIX} and then 16 to 64 random bytes in Base64, such as the output of "openssl rand -base64 32".`;

export function newNoticeSecret(): string {
  return PREFIX + randomBytes(32).toString('base64');
}

/** Gives it with its padding, which some libraries need. */
export function checkNoticeSecret(typed: string): Checked<'secretUnfit'> {
  const encoded = /^whsec_([A-Za-z0-9+/]+)={0,2}$/.exec(typed.trim())?.[1] ?? '';
  const key = Buffer.from(encoded, 'base64');
  return key.length >= 16 && key.length <= 64 ? { value: PREFIX + key.toString('base64') } : { problem: 'secretUnfit' };
}

export function sealNoticeSecret(keys: Keyring, endpointId: string, secret: string): string {
  return keys.seal(`notices ${endpointId}`, secret);
}

/** The present one, and then the one before it while they overlap. */
export function secretsOf(
  keys: Keyring,
  { id, sealedSecret, oldSecret }: NoticeEndpoint,
  now: number,
): [string, ...string[]] {
  const unsealed = (sealed: string): string => keys.unseal(`notices ${id}`, sealed);
  return [unsealed(sealedSecret), ...(oldSecret && oldSecret.expiresAt > now ? [unsealed(oldSecret.sealed)] : [])];
}

export function webhookIdOf({ id }: { id: string }): string {
  return `msg_${id}`;
}

/** Takes any text that a caller sent. */
export function noticeIdIn(webhookId: string): string {
  return /^msg_(\w+)$/.exec(webhookId.trim())?.[1] ?? '';
}

export function signedHeaders(secrets: string[], webhookId: string, body: string, now: number): Record<string, string> {
  const timestamp = String(toSeconds(now));
  const signatureBy = (secret: string): string =>
    createHmac('sha256', Buffer.from(secret.slice(PREFIX.length), 'base64'))
      .update(`${webhookId}.${timestamp}.${body}`)
      .digest('base64');
  return {
    'webhook-id': webhookId,
    'webhook-timestamp': timestamp,
    'webhook-signature': secrets.map((secret) => `v1,${signatureBy(secret)}`).join(' '),
  };
}
