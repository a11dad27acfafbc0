import { randomInt } from 'node:crypto';
import { Secret, TOTP } from 'otpauth';
import { audit } from '../../access/audit.js';
import { endAccess, onlySession, withAccess } from '../../access/generation.js';
import { sendWarning } from '../../access/mailing.js';
import { countAttempt, forgetAttempts, type Limit, networkOf, readTallies, waitUnder } from '../../access/throttle.js';
import { DAY, HOUR, SECOND } from '../../platform/clock.js';
import { withAsciiDigits } from '../../platform/typed-text.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { User } from '../../store/accounts/users.js';
import type { AccountDeps } from '../deps.js';
import { handleOf } from '../own-login.js';
import type { Guesser, PasswordRefusal } from '../sign-in/credentials.js';
import { knownBrowserId } from '../sign-in/known-browser.js';

export const guesses: Limit = {
  name: 'second-factor',
  free: 5,
  firstWait: 30 * SECOND,
  longestWait: 6 * HOUR,
  window: 7 * DAY,
};

const SECRET_BYTES = 20;
const RECOVERY_CODE_COUNT = 10;
const RECOVERY_CODE_LENGTH = 12;
const RECOVERY_ALPHABET = 'abcdefghjkmnpqrstuvwxyz23456789';

export interface Enrolment {
  /** In base32, for typing by hand. */
  secret: string;
  /** For the QR code. */
  uri: string;
}

export async function hasAuthenticator(deps: AccountDeps, user: User): Promise<boolean> {
  return (await deps.store.authenticators.findSealedSecret(user.id)) !== undefined;
}

/**
 * The key is derived from the session, so nothing is stored before a right code, and yet a page that is loaded again,
 * as phones do on the way back from the app, shows the same one. Turning it on or off leads to a new one.
 */
export function enrolmentFor(deps: AccountDeps, { user, idHash }: Session): Enrolment {
  const derived = Buffer.from(deps.keys.lookupHash('enrolment', `${idHash} ${user.accessGeneration}`), 'base64url');
  const secret = Secret.fromHex(derived.toString('hex', 0, SECRET_BYTES)).base32;
  const issuer = deps.accountPolicy.serviceName.replaceAll(':', ' ');
  return { secret, uri: new TOTP({ issuer, label: handleOf(user), secret }).toString() };
}

/** Returns the recovery codes, or undefined when the code is wrong or the user has an authenticator already. */
export async function addAuthenticator(
  outer: AccountDeps,
  session: Session,
  typed: string,
): Promise<string[] | undefined> {
  const { user } = session;
  const { secret } = enrolmentFor(outer, session);
  const step = stepOf(outer, secret, tidyCode(typed));
  if (step === undefined) return undefined;
  return withAccess(outer, user, async (deps) => {
    if (!(await deps.store.authenticators.add(user.id, deps.keys.seal(`totp ${user.id}`, secret), step)))
      return undefined;
    // They got in with the password alone, which is no longer enough.
    await endAccess(deps, user, onlySession(session));
    await audit(deps, 'authenticator-added', { userId: user.id });
    await sendWarning(deps, user, { kind: 'authenticatorAdded' });
    return newRecoveryCodes(deps, user);
  });
}

/** For a secret, in Base32, that the user's app has from another system. The caller ends what access there was. */
export async function importAuthenticator({ store, keys }: AccountDeps, userId: string, secret: string): Promise<void> {
  await store.authenticators.add(userId, keys.seal(`totp ${userId}`, secret), 0);
}

/** Whether the user's authenticator has this secret. Undefined where they have none. */
export async function isAuthenticatorOf(
  { store, keys }: AccountDeps,
  userId: string,
  secret: string,
): Promise<boolean | undefined> {
  const sealed = await store.authenticators.findSealedSecret(userId);
  return sealed === undefined ? undefined : keys.unseal(`totp ${userId}`, sealed) === secret;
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
  await sendWarning(deps, user, { kind: 'authenticatorRemoved' });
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
    await sendWarning(deps, user, { kind: 'recoveryCodesRenewed' });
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

/** Takes a code from the app, or a recovery code, and spends it. `after` is what was shown to get this far. */
export function checkSecondFactor(
  outer: AccountDeps,
  user: User,
  typed: string,
  guesser: Guesser,
  after: 'password' | 'resetLink',
): Promise<PasswordRefusal | undefined> {
  const code = tidyCode(typed);
  const counter = {
    limit: guesses,
    subject: `${user.id} ${user.accessGeneration} ${laneOf(outer, user, code, guesser, after)}`,
    owner: `${user.id} ${user.accessGeneration}`,
  };
  return withAccess(outer, user, async (deps): Promise<PasswordRefusal | undefined> => {
    const [tally] = await readTallies(deps, [counter]);
    const wait = waitUnder(guesses, tally, deps.clock.now());
    if (wait > 0) return { outcome: 'slowed', wait };
    if (await spendCode(deps, user, code)) return forgetAttempts(deps, counter).then(() => undefined);

    await countAttempt(deps, [counter]);
    await audit(deps, 'code-refused', { userId: user.id, address: guesser.address });
    if (tally?.count === guesses.free - 1)
      await sendWarning(deps, user, { kind: after === 'password' ? 'wrongCodes' : 'wrongCodesAtReset' });
    return { outcome: 'refused' };
  });
}

/** Each is counted apart, so that someone who has only the password cannot hold the owner up. */
function laneOf(deps: AccountDeps, user: User, code: string, guesser: Guesser, after: string): string {
  // Six digits have to be counted across all networks. A recovery code's 59 bits do not.
  if (code.length === RECOVERY_CODE_LENGTH) return `${after} recovery ${networkOf(guesser.address)}`;
  return `${after} ${knownBrowserId(deps, guesser.browserMark, user) ? 'known' : 'stranger'}`;
}

async function spendCode(deps: AccountDeps, user: User, code: string): Promise<boolean> {
  const { authenticators } = deps.store;
  if (code.length === RECOVERY_CODE_LENGTH) {
    const isRight = await authenticators.spendRecoveryCode(user.id, recoveryHash(deps, user, code));
    if (isRight) await sendWarning(deps, user, { kind: 'recoveryCodeUsed' });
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
  return withAsciiDigits(typed)
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');
}

function recoveryHash(deps: AccountDeps, user: User, code: string): string {
  return deps.keys.lookupHash(`recovery ${user.id}`, code);
}
