// The keys at a client's jwksUrl. Each process keeps its own copy.
import type { JSONWebKeySet } from 'jose';
import { checkKeySet } from '../../apps/key-set.js';
import { HOUR, MINUTE, SECOND, toSeconds } from '../../platform/clock.js';
import { MAX_KEY_SET_BYTES } from '../../platform/limits.js';
import { getFromOutsider } from '../../platform/outbound/client.js';
import type { OAuthDeps } from '../deps.js';
import { OAuthError } from '../errors.js';

const FRESH = 5 * MINUTE;
/** How long the last good copy serves while its host fails. */
const STALE = HOUR;
/** Anyone can send an unknown key id, and must not make Foyer hammer the client's host with that. */
const PAUSE = 10 * SECOND;
const MAX_COPIES = 1000;

interface Copy {
  good?: { keySet: JSONWebKeySet; at: number };
  problem?: string;
  pausedUntil: number;
  fetching?: Promise<void>;
}

const copiesByServer = new WeakMap<object, Map<string, Copy>>();

export async function publishedKeys(deps: OAuthDeps, url: string, keyId: string | undefined): Promise<JSONWebKeySet> {
  const copy = copyOf(deps, url);
  const now = deps.clock.now();
  const isFresh = copy.good !== undefined && now - copy.good.at < FRESH;
  if (!isFresh || (keyId !== undefined && !copy.good?.keySet.keys.some(({ kid }) => kid === keyId))) {
    if (now >= copy.pausedUntil) copy.fetching ??= fetchInto(deps, copy, url, isFresh);
    await copy.fetching;
  }
  if (copy.good && now - copy.good.at < STALE) return copy.good.keySet;
  throw new OAuthError('temporarily_unavailable', `This client's jwksUrl cannot be used: ${copy.problem}.`, {
    retryAfterSeconds: toSeconds(PAUSE),
  });
}

function copyOf({ keys }: OAuthDeps, url: string): Copy {
  const copies = copiesByServer.get(keys) ?? new Map<string, Copy>();
  const copy = copies.get(url) ?? { pausedUntil: 0 };
  // Put last, so that the one which has been quiet longest makes room.
  copies.delete(url);
  copiesByServer.set(keys, copies.set(url, copy));
  if (copies.size > MAX_COPIES) copies.delete(copies.keys().next().value ?? '');
  return copy;
}

async function fetchInto(deps: OAuthDeps, copy: Copy, url: string, isEarly: boolean): Promise<void> {
  const fetched = await fetchKeySet(deps, url);
  const now = deps.clock.now();
  if (typeof fetched === 'string') copy.problem = fetched;
  else copy.good = { keySet: fetched, at: now };
  if (isEarly || typeof fetched === 'string') copy.pausedUntil = now + PAUSE;
  copy.fetching = undefined;
}

/** Or what went wrong. */
async function fetchKeySet({ issuer }: OAuthDeps, url: string): Promise<JSONWebKeySet | string> {
  const answer = await getFromOutsider(url, issuer, 'application/jwk-set+json, application/json', MAX_KEY_SET_BYTES);
  if (typeof answer === 'string') return answer;
  const { value } = checkKeySet(answer.text);
  return value === undefined ? 'it is not a set of public signing keys' : JSON.parse(value);
}
