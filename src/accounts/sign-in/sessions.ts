import { audit } from '../../access/audit.js';
import { inTransaction } from '../../access/deps.js';
import { endAccess, onlySession, type Staying, withAccess } from '../../access/generation.js';
import type { MailedLink } from '../../access/links.js';
import { logOutOfClients } from '../../access/logouts.js';
import { DAY, HOUR, MINUTE } from '../../platform/clock.js';
import { randomSecret } from '../../platform/random.js';
import type { Session, SessionOwner } from '../../store/accounts/sessions.js';
import type { User } from '../../store/accounts/users.js';
import { mustVerifyFirst } from '../addresses.js';
import type { AccountDeps } from '../deps.js';
import { checkStillOffered, providersOf } from '../outside/providers.js';
import { lapsedSignIn } from './lapsed.js';

export const REMEMBERED_SESSION_LIFE: number = 14 * DAY;
const SHORT_SESSION_LIFE = 12 * HOUR;

/** Short, so that it cannot drift far from the sign-in at the operator's site, which renews it unseen. */
const HANDED_OVER_SESSION_LIFE = HOUR;
/** How long a sign-in counts as recent, for what only the user themselves should see or do. */
export const RECENT: number = 15 * MINUTE;
const MAX_USER_AGENT_LENGTH = 300;

export interface NewSession
  extends Pick<Session, 'remembered' | 'method' | 'credential' | 'amr' | 'userAgent' | 'address'> {
  /** Now, unless they signed in elsewhere. */
  signedInAt?: number;
  /** The `ref` of the provider that they signed in at. */
  providerRef?: string;
  replacing: BrowserSignIn | undefined;
}

/** What a browser holds of the sign-in that it had: the session's id, and the note that outlasts it. */
export interface BrowserSignIn {
  id: string | undefined;
  note: string | undefined;
}

export function isRecent(deps: AccountDeps, session: Session): boolean {
  return deps.clock.now() - session.signedInAt < RECENT;
}

function idHashOf(deps: AccountDeps, id: string): string {
  return deps.keys.lookupHash('session', id);
}

async function ownerOf(deps: AccountDeps, { id, note }: BrowserSignIn): Promise<SessionOwner | undefined> {
  return (id && (await deps.store.sessions.findOwner(idHashOf(deps, id)))) || lapsedSignIn(deps, note);
}

/** Always makes a new id and ends the browser's previous one, so an id planted beforehand is worth nothing. */
export async function startSession(
  outer: AccountDeps,
  user: User,
  { remembered, method, credential, amr, signedInAt, providerRef, replacing, userAgent, address }: NewSession,
): Promise<{ id: string; session: Session }> {
  const id = randomSecret();
  const now = outer.clock.now();
  const shortLife = method === 'handOff' ? HANDED_OVER_SESSION_LIFE : SHORT_SESSION_LIFE;
  const expiresAt = now + (remembered ? REMEMBERED_SESSION_LIFE : shortLife);
  const idHash = idHashOf(outer, id);
  const before = replacing && (await ownerOf(outer, replacing));
  const goesOn = before?.userId === user.id;
  // Apart from what follows, so that no transaction locks two accounts.
  if (before && !goesOn) await signOut(outer, before, replacing?.id);
  const session: Session = {
    idHash,
    firstIdHash: goesOn ? before.firstIdHash : idHash,
    user,
    remembered,
    method,
    credential,
    amr,
    userAgent: userAgent.slice(0, MAX_USER_AGENT_LENGTH),
    address,
    signedInAt: signedInAt ?? now,
    startedAt: now,
    expiresAt,
  };
  await withAccess(outer, user, async (deps) => {
    if (method === 'provider') await checkStillOffered(deps, { issuer: credential, ref: providerRef });
    if (replacing?.id && goesOn) await deps.store.sessions.remove(idHashOf(deps, replacing.id));
    await deps.store.sessions.add(session);
    await audit(deps, 'signed-in', { userId: user.id, subject: method, address });
  });
  return { id, session };
}

export async function findSession(deps: AccountDeps, id: string | undefined): Promise<Session | undefined> {
  const session = id ? await deps.store.sessions.findLive(idHashOf(deps, id), deps.clock.now()) : undefined;
  if (!session || !(await isStillAWayIn(deps, session))) return undefined;
  const isVouchedFor = session.method === 'link' || session.method === 'provider';
  return isVouchedFor || !mustVerifyFirst(deps, session.user) ? session : undefined;
}

/** A session ends when the operator's settings take away what it was opened with. */
async function isStillAWayIn(deps: AccountDeps, { method, credential }: Session): Promise<boolean> {
  const { accountPolicy } = deps;
  if (method === 'provider') return (await providersOf(deps)).some(({ issuer }) => issuer === credential);
  if (method === 'handOff') return accountPolicy.loginUrl !== undefined;
  return method === 'link' || accountPolicy.passwordLogin;
}

/** Newest first. */
export async function sessionsOf(deps: AccountDeps, user: User): Promise<Session[]> {
  const sessions: Session[] = [];
  for (const session of await deps.store.sessions.allLiveOf(user.id, deps.clock.now()))
    if (await isStillAWayIn(deps, session)) sessions.push(session);
  return sessions;
}

/** False for all but the first caller. */
export function spendSignInLink({ store }: AccountDeps, link: MailedLink<'signIn'>): Promise<boolean> {
  return store.links.spend(link.tokenHash);
}

export async function endSession(deps: AccountDeps, signIn: BrowserSignIn): Promise<void> {
  const owner = await ownerOf(deps, signIn);
  if (owner) await signOut(deps, owner, signIn.id);
}

function signOut(outer: AccountDeps, owner: SessionOwner, id: string | undefined): Promise<void> {
  return inTransaction(outer, async (deps) => {
    await deps.store.users.lock(owner.userId);
    if (id) await deps.store.sessions.remove(idHashOf(deps, id));
    await logOutOfClients(deps, owner.userId, { only: [owner] });
  });
}

/** Inside a transaction. Signs out every browser that came in at this provider. */
export async function endSessionsFrom(deps: AccountDeps, issuer: string): Promise<void> {
  const ended = await deps.store.sessions.removeAllFrom(issuer);
  if (await deps.store.clientLogins.isEmpty()) return;
  for (const owner of ended) await logOutOfClients(deps, owner.userId, { only: [owner] });
}

/** Ends one of the user's other sessions, or all of them. */
export async function endOtherSessions(outer: AccountDeps, current: Session, idHash?: string): Promise<void> {
  const stays: Staying = idHash === undefined ? onlySession(current) : (session) => session.idHash !== idHash;
  await withAccess(outer, current.user, (deps) => endAccess(deps, current.user, stays));
}
