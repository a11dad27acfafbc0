// A sign-in that goes to the operator's site or to a provider. Its row is all that ties the way back to the way there.
import { findHeldRequest, holdRequest } from '../../access/held-requests.js';
import type { Errand } from '../../access/links.js';
import { networkOf } from '../../access/throttle.js';
import { MINUTE, SECOND } from '../../platform/clock.js';
import type { AccountDeps } from '../deps.js';

const LIFE = 30 * MINUTE;
/** Clocks differ, and a time of sign-in comes in whole seconds. */
const CLOCK_SLACK = 10 * SECOND;

/** What the place that signs the user in is told. */
export interface Question {
  application: { id: string; name: string } | null;
  clientId: string | null;
  scopes: string[];
  prompt: string[];
  maxAge: number | null;
  loginHint: string | null;
  locale: string | null;
}

export interface NewLoginRequest {
  question: Question;
  errand: Errand;
  /** Names the browser that began it, which alone can finish it. */
  browser: string;
  /** A sign-in from before this time will not do. */
  signedInSince?: number;
  /** Absent for the operator's site. */
  providerId?: string;
  providerRef?: string;
  /** Set when it is to link a provider to this account, and not to sign in. */
  linking?: { userId: string; accessGeneration: number };
}

export interface LoginRequest<Answer = unknown> extends NewLoginRequest {
  id: string;
  idHash: string;
  answer: Answer | undefined;
  expiresAt: number;
}

/** Returns its id. */
export function openLoginRequest(deps: AccountDeps, request: NewLoginRequest, address: string): Promise<string> {
  return holdRequest(deps, 'login-request', request, networkOf(address), LIFE);
}

/** Also one that has expired or is spent, so that a page can say so. */
export async function findLoginRequest<Answer>(
  deps: AccountDeps,
  id: string,
): Promise<LoginRequest<Answer> | undefined> {
  const held = await findHeldRequest<NewLoginRequest>(deps, 'login-request', id);
  if (!held) return undefined;
  const { content, idHash, answer, expiresAt } = held;
  return { id, idHash, answer: answer === null ? undefined : JSON.parse(answer), expiresAt, ...content };
}

export function hasExpired({ clock }: AccountDeps, { expiresAt }: LoginRequest): boolean {
  return expiresAt <= clock.now();
}

/** Uses the request up, or says why it cannot be. Another browser spends nothing. */
export async function spendLoginRequest(
  deps: AccountDeps,
  request: LoginRequest,
  isBrowser: (browser: string) => boolean,
): Promise<'expired' | 'otherBrowser' | 'used' | undefined> {
  if (hasExpired(deps, request)) return 'expired';
  if (!isBrowser(request.browser)) return 'otherBrowser';
  return (await deps.store.loginRequests.spend(request.idHash, deps.clock.now())) ? undefined : 'used';
}

export function isTooOld({ signedInSince }: LoginRequest, signedInAt: number): boolean {
  return signedInSince !== undefined && signedInAt < signedInSince - CLOCK_SLACK;
}
