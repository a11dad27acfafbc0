// draft-ietf-oauth-client-id-metadata-document: the client id is a URL, and what is there says what the client is.
import { findClient } from '../../apps/clients.js';
import { type Logo, prepareLogo } from '../../apps/logo.js';
import { documentUrlOf, isAllowedDocument, plainHostOf } from '../../apps/self-registration.js';
import { checkReturnUrl } from '../../apps/urls.js';
import { DAY, HOUR, MINUTE, SECOND } from '../../platform/clock.js';
import { sha256 } from '../../platform/crypto.js';
import { getFromOutsider } from '../../platform/outbound/client.js';
import { randomId } from '../../platform/random.js';
import type { Client } from '../../store/apps/clients.js';
import type { OAuthDeps } from '../deps.js';
import { OAuthError } from '../errors.js';
import { scopesOpenToSelfRegistered } from '../resources.js';
import { readMetadata, usesSecret } from './metadata.js';
import { isCrowded, requireTurn, saveRegistration, suspendedAmong } from './saving.js';

const MAX_BYTES = 16 * 1024;
/** The document's `Cache-Control` chooses within these. */
const freshness = { least: 5 * MINUTE, usual: 15 * MINUTE, most: HOUR };
/** How long the last good copy serves while its host fails, and how often the host is then asked. */
const outage = { longest: DAY, pause: MINUTE };
const logos = { maxBytes: 256 * 1024, maxPixels: 4_000_000, maxKeptBytes: 100 * 1024, whileUnusedBelow: 500 };

interface Details {
  fetchedAt: number;
  askAgainAt: number;
  /** Of the last fetch, if that failed. */
  problem?: string;
  /** Where the logo that is kept came from. */
  logoUrl?: string;
}

export interface DocumentProblem {
  reason: string;
  hadCopy: boolean;
}

const underWay = new WeakMap<object, Map<string, Promise<DocumentProblem | undefined>>>();

/** Brings the stored copy up to date, where that is due. Requests at the same moment share one fetch. */
export function refreshDocument(deps: OAuthDeps, url: string, address: string): Promise<DocumentProblem | undefined> {
  const fetches = underWay.get(deps.keys) ?? new Map();
  underWay.set(deps.keys, fetches);
  if (!fetches.has(url))
    fetches.set(
      url,
      refresh(deps, url, address).finally(() => fetches.delete(url)),
    );
  return fetches.get(url);
}

async function refresh(deps: OAuthDeps, url: string, address: string): Promise<DocumentProblem | undefined> {
  const client = await findClient(deps, url);
  // The operator may have given a client of their own such an id. And what is shut out is not fetched.
  if (client && (!client.settings.selfRegistered || client.application.suspended || !isAllowedDocument(deps, url)))
    return undefined;
  const last = client && (await deps.store.registrations.find<Details>(client.application.id))?.details;
  if (!client || !last) {
    const reason =
      (await refusalOf(deps, url)) ?? (await requireTurn(deps, address).then(() => fetchAndSave(deps, url, address)));
    return reason === undefined ? undefined : { reason, hadCopy: false };
  }

  const now = deps.clock.now();
  const isDue = now >= last.askAgainAt;
  const problem = isDue ? await fetchAndSave(deps, url, address, client, last) : last.problem;
  if (isDue && problem)
    await deps.store.registrations.setDetails(client.application.id, {
      ...last,
      problem,
      askAgainAt: now + outage.pause,
    });
  return problem && now - last.fetchedAt >= outage.longest ? { reason: problem, hadCopy: true } : undefined;
}

async function refusalOf(deps: OAuthDeps, url: string): Promise<string | undefined> {
  if (documentUrlOf(url) !== url)
    return 'Its URL needs a path, a host in lower case, and no fragment, user name, dot segment or default port.';
  if (checkReturnUrl(url).problem) return 'Its URL must start with https://.';
  if (!isAllowedDocument(deps, url)) return 'The operator lets in only some documents, and this is not one of them.';
  return (await suspendedAmong(deps, [plainHostOf(new URL(url))])) && 'The operator has suspended its host.';
}

/** Says what went wrong, if anything did. */
async function fetchAndSave(
  deps: OAuthDeps,
  url: string,
  address: string,
  current?: Client,
  last?: Details,
): Promise<string | undefined> {
  const answer = await getFromOutsider(url, deps.issuer, 'application/json', MAX_BYTES);
  if (typeof answer === 'string') return `It was not fetched: ${answer}.`;
  const document = objectIn(answer.text);
  if (!document) return 'It is not a JSON object.';
  if (document.client_id !== url) return 'Its client_id must be exactly its own URL.';
  if ('client_secret' in document || usesSecret(document))
    return 'It is public, so it cannot have or use a client_secret.';

  const now = deps.clock.now();
  const host = plainHostOf(new URL(url));
  const logoUrl = typeof document.logo_uri === 'string' ? checkReturnUrl(document.logo_uri).value : undefined;
  const keepsLogo = logoUrl !== undefined && logoUrl === last?.logoUrl;
  const logo = logoUrl && !keepsLogo ? await fetchLogo(deps, logoUrl) : undefined;
  const details: Details = {
    fetchedAt: now,
    askAgainAt: now + freshnessOf(answer.headers['cache-control']),
    logoUrl: keepsLogo || logo ? logoUrl : undefined,
  };
  try {
    const metadata = readMetadata(document, 'document', await scopesOpenToSelfRegistered(deps));
    // By its host alone, so that user ids stay even if the company's row has expired in between.
    const company = { id: Buffer.from(sha256(`document ${host}`), 'base64url').toString('hex', 0, 16), name: host };
    const client = { id: url, ref: current?.ref ?? randomId(), sealedSecret: null };
    const newLogo = logo ?? (!keepsLogo && last?.logoUrl ? 'remove' : undefined);
    await saveRegistration(deps, { by: 'document', client, company, metadata, logo: newLogo, details, address }, true);
    return undefined;
  } catch (error) {
    if (error instanceof OAuthError) return error.message;
    throw error;
  }
}

function objectIn(text: string): Record<string, unknown> | undefined {
  try {
    return text.trim().startsWith('{') ? JSON.parse(text.trim()) : undefined;
  } catch {
    return undefined;
  }
}

function freshnessOf(cacheControl: string = ''): number {
  const [, seconds] = /\bmax-age=(\d+)/i.exec(cacheControl) ?? [];
  const asked = /\bno-(store|cache)\b/i.test(cacheControl)
    ? 0
    : seconds === undefined
      ? freshness.usual
      : Number(seconds) * SECOND;
  return Math.min(Math.max(asked, freshness.least), freshness.most);
}

/** Our own copy, so that no page loads anything from the client's host. In a flood, logos wait for a later fetch. */
async function fetchLogo(deps: OAuthDeps, url: string): Promise<Logo | undefined> {
  if (await isCrowded(deps, logos.whileUnusedBelow)) return undefined;
  const answer = await getFromOutsider(url, deps.issuer, 'image/png, image/jpeg, image/gif', logos.maxBytes);
  const logo = typeof answer === 'string' ? answer : await prepareLogo(answer.bytes, logos.maxPixels);
  return typeof logo === 'string' || logo.png.length > logos.maxKeptBytes ? undefined : logo;
}
