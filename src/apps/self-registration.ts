// Which clients that registered themselves are let in, and how long they are kept.
import { ifAllowed, type Limit } from '../access/throttle.js';
import { DAY, HOUR, MINUTE } from '../platform/clock.js';
import { MAX_DOCUMENT_URL_LENGTH } from '../platform/limits.js';
import type { CallingClient, ClientSettings } from '../store/apps/clients.js';
import type { AppDeps } from './deps.js';

/** Well past the idle life of their refresh tokens. */
const IDLE_LIFE = 90 * DAY;
/** Whoever can sign up could otherwise make any number of registrations last. */
const firstUses: Limit = { name: 'self-registered-use', free: 200, firstWait: MINUTE, longestWait: HOUR, window: DAY };

/** As a URL parser spells it, so that it has no dot segment and no second spelling. Undefined for any other text. */
export function documentUrlOf(text: string): string | undefined {
  const url = text.length <= MAX_DOCUMENT_URL_LENGTH && /^https?:\/\/[^#]+$/i.test(text) ? URL.parse(text) : null;
  return url && url.pathname !== '/' && !url.username && !url.password ? url.href : undefined;
}

/** Takes a host, with a port or without, or a URL with no path. */
export function hostIn(text: string): string | undefined {
  const url = URL.parse(/^https?:\/\//i.test(text) ? text : `https://${text}`);
  const isHost = url && url.href === `${url.origin}/` && /^(localhost|\[.*\]|[\w-]+(\.[\w-]+)+)\.?$/.test(url.hostname);
  return isHost ? plainHostOf(url) : undefined;
}

/** A dot at the end names the same host. */
export function plainHostOf({ hostname, port }: URL): string {
  return hostname.replace(/\.+$/, '') + (port && `:${port}`);
}

/** Whether it is `wider`, or one of its ports or subdomains. */
export function isWithinHost(host: string, wider: string): boolean {
  return [host, host.replace(/:\d+$/, '')].some((each) => each === wider || each.endsWith(`.${wider}`));
}

/** Whether a client id may be the URL of a metadata document. */
export function isDocumentId({ selfRegistration }: AppDeps, id: string): boolean {
  return selfRegistration.allowed !== 'closed' && /^https?:\/\//.test(id);
}

export function isAllowedDocument({ selfRegistration: { allowed } }: AppDeps, url: string): boolean {
  if (typeof allowed === 'string') return allowed === 'open';
  const host = plainHostOf(new URL(url));
  return [url, host, host.replace(/:\d+$/, '')].some((entry) => allowed.includes(entry));
}

/** A client that was let in under an earlier setting is no longer, and nor are its tokens. */
export function isLetIn(deps: AppDeps, clientId: string, { selfRegistered }: ClientSettings): boolean {
  if (!selfRegistered) return true;
  return selfRegistered.by === 'document'
    ? isAllowedDocument(deps, clientId)
    : deps.selfRegistration.allowed === 'open';
}

export function isShutOut(deps: AppDeps, { id, settings, application }: CallingClient): boolean {
  return application.suspended || !isLetIn(deps, id, settings);
}

/** False once this user has allowed their share of new ones. */
export async function mayAllowAnother(deps: AppDeps, userId: string): Promise<boolean> {
  return (await ifAllowed(deps, [{ limit: firstUses, subject: userId }])) === 0;
}

/** Counts it as used and puts its expiry off, with a write a day at most. Does nothing for any other application. */
export async function keepRegistration(deps: AppDeps, applicationId: string): Promise<void> {
  const expiresAt = deps.clock.now() + IDLE_LIFE;
  await deps.store.registrations.keepUntil(applicationId, expiresAt, expiresAt - DAY);
}
