import { randomInt } from 'node:crypto';
import { Secret, TOTP } from 'otpauth';
import { DAY, HOUR, SECOND } from '../platform/clock.js';
import type { Session } from '../store/sessions.js';
import type { User } from '../store/users.js';
import { endAccess, onlySession, withAccess } from './access.js';
import { audit } from './audit.js';
import { type AccountDeps, inTransaction } from './deps.js';
import { sendNotice } from './mailing.js';
import type { PasswordRefusal } from './sign-in.js';
import { countAttempt, forgetAttempts, type Limit, waitFor } from './throttle.js';

/** Per account, from anywhere: only someone who has the password or the mailbox gets this far. */
const guesses: Limit = {
  name: 'second-factor',
  free: 5,
  firstWait: 30 * SECOND,
  longestWait: 6 * HOUR,
  window: 7 * DAY,
};

const RECOVERY_CODE_COUNT = 10;
const RECOVERY_CODE_LENGTH = 12;
const RECOVERY_ALPHABET = 'abcdefghjkmnpqrstuvwxyz23456789';

export interface Enrolment {
  /** In base32, for typing by hand. */
  secret: string;
  /** For the QR code. */
  uri: string;
  /** What the form carries, so that nothing is stored before the user has shown a right code. */
  sealed: string;
}

export async function hasAuthenticator(deps: AccountDeps, user: User): Promise<boolean> {
  return (await deps.store.authenticators.findSealedSecret(user.id)) !== undefined;
}

/** A new enrolment, or the one that a form has brought back. */
export function enrolmentFor(deps: AccountDeps, user: User, sealed?: string): Enrolment {
  const secret = (sealed && unsealEnrolment(deps, user, sealed)) || new Secret({ size: 20 }).base32;
  const issuer = deps.accountPolicy.serviceName.replaceAll(':', ' ');
  return {
    secret,
    uri: new TOTP({ issuer, label: user.email, secret }).toString(),
    sealed: deps.keys.seal(`enrolment ${user.id}`, secret),
  };
}

function unsealEnrolment(deps: AccountDeps, user: User, sealed: string): string | undefined {
  try {
    return deps.keys.unseal(`enrolment ${user.id}`, sealed);
  } catch {
    return undefined;
  }
}

/** Returns the recovery codes, or undefined when the code is wrong or the user has an authenticator already. */
export async function addAuthenticator(
  outer: AccountDeps,
  session: Session,
  { secret }: Enrolment,
  typed: string,
): Promise<string[] | undefined> {
  const { user } = session;
  const step = stepOf(outer, secret, tidyCode(typed));
  if (step === undefined) return undefined;
  return withAccess(outer, user, async (deps) => {
    if (!(await deps.store.authenticators.add(user.id, deps.keys.seal(`totp ${user.id}`, secret), step)))
      return undefined;
    // They got in with the password alone, which is no longer enough.
    await endAccess(deps, user, onlySession(session));
    await audit(deps, 'authenticator-added', { userId: user.id });
    await sendNotice(deps, user.email, { kind: 'authenticatorAdded' });
    return newRecoveryCodes(deps, user);
  });
}

/** It may be in other hands, so the other browsers that it let in are signed out. */
export function turnAuthenticatorOff(outer: AccountDeps, session: Session): Promise<void> {
  const { user, idHash } = session;
  return withAccess(outer, user, async (deps) => {
    if (await removeAuthenticator(deps, user))
      await endAccess(deps, user, (other) => other.idHash === idHash || other.method === 'passkey');
  });
}

/** False when there was none. The caller ends the access that it gave. */
export async function removeAuthenticator(deps: AccountDeps, user: User): Promise<boolean> {
  if (!(await deps.store.authenticators.remove(user.id))) return false;
  await audit(deps, 'authenticator-removed', { userId: user.id });
  await sendNotice(deps, user.email, { kind: 'authenticatorRemoved' });
  return true;
}

/** How many are left, and a mark that changes when they do. */
export async function recoveryCodesOf(deps: AccountDeps, user: User): Promise<{ left: number; mark: string }> {
  const hashes = await deps.store.authenticators.recoveryHashes(user.id);
  return { left: hashes.length, mark: deps.keys.lookupHash('recovery codes', hashes.join()) };
}

/** Does nothing unless `mark` is the present one, so that reloading the page cannot void the codes just saved. */
export function renewRecoveryCodes(outer: AccountDeps, user: User, mark: string): Promise<string[] | undefined> {
  return withAccess(outer, user, async (deps) => {
    if (!(await hasAuthenticator(deps, user)) || (await recoveryCodesOf(deps, user)).mark !== mark) return undefined;
    await sendNotice(deps, user.email, { kind: 'recoveryCodesRenewed' });
    return newRecoveryCodes(deps, user);
  });
}

/** The earlier ones stop working. Only their hashes are kept, so they can be shown just this once. */
async function newRecoveryCodes(deps: AccountDeps, user: User): Promise<string[]> {
  const character = (): string => RECOVERY_ALPHABET.charAt(randomInt(RECOVERY_ALPHABET.length));
  const codes = Array.from({ length: RECOVERY_CODE_COUNT }, () =>
    Array.from({ length: RECOVERY_CODE_LENGTH }, character).join(''),
  );
  await deps.store.authenticators.replaceRecoveryCodes(
    user.id,
    codes.map((code) => recoveryHash(deps, user, code)),
  );
  return codes.map((code) => code.replace(/(.{4})(?!$)/g, '$1-'));
}

/** Takes a code from the app, or a recovery code, and spends it. */
export function checkSecondFactor(outer: AccountDeps, user: User, typed: string): Promise<PasswordRefusal | undefined> {
  const counter = { limit: guesses, subject: user.id };
  return inTransaction(outer, async (deps): Promise<PasswordRefusal | undefined> => {
    const wait = await waitFor(deps, [counter]);
    if (wait > 0) return { outcome: 'slowed', wait };
    const isRight = await spendCode(deps, user, tidyCode(typed));
    await (isRight ? forgetAttempts(deps, counter) : countAttempt(deps, [counter]));
    if (!isRight) await audit(deps, 'code-refused', { userId: user.id });
    return isRight ? undefined : { outcome: 'refused' };
  });
}

async function spendCode(deps: AccountDeps, user: User, code: string): Promise<boolean> {
  const { authenticators } = deps.store;
  if (code.length === RECOVERY_CODE_LENGTH) {
    const isRight = await authenticators.spendRecoveryCode(user.id, recoveryHash(deps, user, code));
    if (isRight) await sendNotice(deps, user.email, { kind: 'recoveryCodeUsed' });
    return isRight;
  }
  const sealed = await authenticators.findSealedSecret(user.id);
  const step = sealed === undefined ? undefined : stepOf(deps, deps.keys.unseal(`totp ${user.id}`, sealed), code);
  // RFC 6238 §5.2: a code is accepted once.
  return step !== undefined && authenticators.spendStep(user.id, step);
}

/** The 30-second step that the code belongs to. One step either way allows for a slow hand or a wrong clock. */
function stepOf(deps: AccountDeps, secret: string, code: string): number | undefined {
  if (!/^\d{6}$/.test(code)) return undefined;
  const totp = new TOTP({ secret });
  const timestamp = deps.clock.now();
  const delta = totp.validate({ token: code, timestamp, window: 1 });
  return delta === null ? undefined : totp.counter({ timestamp }) + delta;
}

function tidyCode(typed: string): string {
  return typed
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');
}

function recoveryHash(deps: AccountDeps, user: User, code: string): string {
  return deps.keys.lookupHash(`recovery ${user.id}`, code);
}
