import { isIP } from 'node:net';
import type {
  AuthenticationResponseJSON,
  PublicKeyCredentialCreationOptionsJSON,
  PublicKeyCredentialRequestOptionsJSON,
  RegistrationResponseJSON,
} from '@simplewebauthn/server';
import { audit } from '../../access/audit.js';
import { endAccess, type Staying, withAccess } from '../../access/generation.js';
import { sendWarning } from '../../access/mailing.js';
import { HOUR } from '../../platform/clock.js';
import { MAX_PASSKEYS } from '../../platform/limits.js';
import { randomId } from '../../platform/random.js';
import type { Passkey } from '../../store/accounts/passkeys.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { User } from '../../store/accounts/users.js';
import type { AccountDeps } from '../deps.js';
import { handleOf, hasOwnLogin } from '../own-login.js';

/** Long enough for a page left open. A challenge is also tied to one browser, and works once. */
const CHALLENGE_LIFE = 2 * HOUR;
/** ES256 and RS256, between them supported by every authenticator. */
const ALGORITHMS = [-7, -257];

/** One browser at one site. */
export interface Ceremony {
  origin: string;
  /** Whether a token from this browser's forms is `browser`. */
  isBrowser(browser: string): boolean;
}

interface Expectations {
  expected: {
    expectedOrigin: string;
    expectedRPID: string;
    requireUserVerification: true;
    expectedChallenge(encoded: string): boolean;
  };
  spend(): Promise<boolean>;
}

interface Challenge {
  id: string;
  browser: string;
  expiresAt: number;
}

/** Why browsers would refuse passkeys at this public URL, if they would. */
export function passkeyObstacle(publicUrl: string): 'ipAddress' | 'plainHttp' | undefined {
  const { hostname, protocol } = new URL(publicUrl);
  if (isIP(hostname) || hostname.startsWith('[')) return 'ipAddress';
  return protocol === 'https:' || /(^|\.)localhost$/.test(hostname) ? undefined : 'plainHttp';
}

function newChallenge(deps: AccountDeps, purpose: string, browser: string): string {
  const challenge: Challenge = { id: randomId(), browser, expiresAt: deps.clock.now() + CHALLENGE_LIFE };
  return Buffer.from(deps.keys.sign(`passkey ${purpose}`, challenge)).toString('base64url');
}

/** What the library is to expect of an answer, and a way to spend the challenge that it turns out to answer. */
function expectations(deps: AccountDeps, purpose: string, { origin, isBrowser }: Ceremony): Expectations {
  let answered: Challenge | undefined;
  return {
    expected: {
      expectedOrigin: origin,
      expectedRPID: new URL(origin).hostname,
      // The device's own unlock is what makes a passkey two factors.
      requireUserVerification: true,
      expectedChallenge(encoded: string): boolean {
        answered = deps.keys.verify<Challenge>(`passkey ${purpose}`, Buffer.from(encoded, 'base64url').toString());
        return answered !== undefined && answered.expiresAt > deps.clock.now() && isBrowser(answered.browser);
      },
    },
    spend: async (): Promise<boolean> =>
      answered !== undefined && deps.store.spentMarks.spend(answered.id, answered.expiresAt),
  };
}

/** Names no credential, so it shows nothing about who has an account, and it writes nothing. */
export function signInOptions(
  deps: AccountDeps,
  origin: string,
  browser: string,
): PublicKeyCredentialRequestOptionsJSON {
  return {
    challenge: newChallenge(deps, 'sign-in', browser),
    rpId: new URL(origin).hostname,
    userVerification: 'required',
  };
}

export async function registrationOptions(
  deps: AccountDeps,
  user: User,
  origin: string,
  browser: string,
): Promise<PublicKeyCredentialCreationOptionsJSON> {
  return {
    challenge: newChallenge(deps, `add ${user.id}`, browser),
    rp: { id: new URL(origin).hostname, name: deps.accountPolicy.serviceName },
    user: { id: userHandleOf(user.id), name: handleOf(user), displayName: user.name ?? '' },
    pubKeyCredParams: ALGORITHMS.map((alg) => ({ type: 'public-key', alg })),
    excludeCredentials: (await deps.store.passkeys.allOf(user.id)).map(({ id }) => ({ id, type: 'public-key' })),
    authenticatorSelection: { residentKey: 'required', requireResidentKey: true, userVerification: 'required' },
    attestation: 'none',
  };
}

export async function addPasskey(
  outer: AccountDeps,
  user: User,
  ceremony: Ceremony,
  name: string,
  answer: string,
): Promise<'added' | 'refused' | 'tooMany'> {
  const { verifyRegistrationResponse } = await import('@simplewebauthn/server');
  const { decodeAttestationObject } = await import('@simplewebauthn/server/helpers');
  const { expected, spend } = expectations(outer, `add ${user.id}`, ceremony);
  const result = await orUndefined(async () => {
    const response = JSON.parse(answer) as RegistrationResponseJSON;
    // We ask for no certificates. Checking any that came anyway would fetch the revocation lists that they name.
    const attestation = decodeAttestationObject(
      new Uint8Array(Buffer.from(response.response.attestationObject, 'base64url')),
    );
    if (!['none', 'packed'].includes(attestation.get('fmt')) || attestation.get('attStmt').get('x5c')) return undefined;
    return verifyRegistrationResponse({ response, ...expected, supportedAlgorithmIDs: ALGORITHMS });
  });
  if (!result?.verified || !isCredentialId(result.registrationInfo.credential.id) || !(await spend())) return 'refused';
  const { id, publicKey, counter } = result.registrationInfo.credential;
  return withAccess(outer, user, async (deps) => {
    const { passkeys } = deps.store;
    if ((await passkeys.allOf(user.id)).length >= MAX_PASSKEYS) return 'tooMany';
    const passkey = {
      id,
      userId: user.id,
      name,
      publicKey: Buffer.from(publicKey).toString('base64url'),
      counter,
      createdAt: deps.clock.now(),
    };
    if (!(await passkeys.add(passkey))) return 'refused';
    await audit(deps, 'passkey-added', { userId: user.id });
    await sendWarning(deps, user, { kind: 'passkeyAdded' });
    return 'added';
  });
}

/** Oldest first. */
export function passkeysOf({ store }: AccountDeps, user: User): Promise<Passkey[]> {
  return store.passkeys.allOf(user.id);
}

export function renamePasskey(outer: AccountDeps, user: User, id: string, name: string): Promise<void> {
  return withAccess(outer, user, ({ store }) => store.passkeys.rename(user.id, id, name));
}

/** It may be in other hands, so the other browsers that it let in are signed out. */
export function removeOwnPasskey(outer: AccountDeps, { user, idHash }: Session, id: string): Promise<void> {
  const mayHaveUsedIt: Staying = ({ method, credential }) => method === 'passkey' && (credential ?? id) === id;
  return withAccess(outer, user, async (deps) => {
    if (await removePasskeys(deps, user, id))
      await endAccess(deps, user, (other) => other.idHash === idHash || !mayHaveUsedIt(other));
  });
}

/** Removes one of the user's passkeys, or all. False when there was none. The caller ends the access that they gave. */
export async function removePasskeys(deps: AccountDeps, user: User, id?: string): Promise<boolean> {
  if ((await deps.store.passkeys.remove(user.id, id)) === 0) return false;
  await audit(deps, 'passkey-removed', { userId: user.id });
  await sendWarning(deps, user, { kind: 'passkeyRemoved' });
  return true;
}

/** The user whose passkey gave this answer, if one did. */
export async function checkPasskey(
  deps: AccountDeps,
  ceremony: Ceremony,
  answer: string,
): Promise<{ user: User; credential: string } | undefined> {
  const response = await parseAnswer(answer);
  const passkey = response && isCredentialId(response.id) && (await deps.store.passkeys.find(response.id));
  if (!passkey || response.response?.userHandle !== userHandleOf(passkey.userId)) return undefined;

  const { verifyAuthenticationResponse } = await import('@simplewebauthn/server');
  const { expected, spend } = expectations(deps, 'sign-in', ceremony);
  const credential = {
    id: passkey.id,
    counter: passkey.counter,
    publicKey: new Uint8Array(Buffer.from(passkey.publicKey, 'base64url')),
  };
  const result = await orUndefined(() => verifyAuthenticationResponse({ response, credential, ...expected }));
  if (!result?.verified || !(await spend())) return undefined;
  // In this order, a removal either shows in the second step or outdates the user that the first one read.
  const user = await deps.store.users.find(passkey.userId);
  const isKept = await deps.store.passkeys.noteUse(passkey.id, result.authenticationInfo.newCounter, deps.clock.now());
  return user && isKept && hasOwnLogin(deps, user) ? { user, credential: passkey.id } : undefined;
}

/** A call that tells the browser which passkeys to stop offering (WebAuthn Level 3, signal methods). */
export type PasskeySignal =
  | ['signalAllAcceptedCredentials', { rpId: string; userId: string; allAcceptedCredentialIds: string[] }]
  | ['signalUnknownCredential', { rpId: string; credentialId: string }];

export function acceptedPasskeysSignal(origin: string, user: User, passkeys: Passkey[]): PasskeySignal {
  const allAcceptedCredentialIds = passkeys.map(({ id }) => id);
  return [
    'signalAllAcceptedCredentials',
    { rpId: new URL(origin).hostname, userId: userHandleOf(user.id), allAcceptedCredentialIds },
  ];
}

/** Only for a passkey made for one of our accounts: the device deletes it, and another service may share this host. */
export async function removedPasskeySignal(
  deps: AccountDeps,
  origin: string,
  answer: string,
): Promise<PasskeySignal | undefined> {
  const { id, response } = (await parseAnswer(answer)) ?? {};
  const userId = Buffer.from(String(response?.userHandle), 'base64url').toString();
  if (!isCredentialId(id) || !/^[0-9a-f]{32}$/.test(userId)) return undefined;
  if (!(await deps.store.users.find(userId)) || (await deps.store.passkeys.find(id))) return undefined;
  return ['signalUnknownCredential', { rpId: new URL(origin).hostname, credentialId: id }];
}

function parseAnswer(answer: string): Promise<AuthenticationResponseJSON | null | undefined> {
  return orUndefined(async () => JSON.parse(answer) as AuthenticationResponseJSON | null);
}

function userHandleOf(userId: string): string {
  return Buffer.from(userId).toString('base64url');
}

function isCredentialId(id: unknown): id is string {
  return typeof id === 'string' && /^[\w-]{1,1364}$/.test(id);
}

/** The library throws for every kind of wrong answer, and none of them is a fault of ours. */
function orUndefined<Result>(attempt: () => Promise<Result>): Promise<Result | undefined> {
  return attempt().catch(() => undefined);
}
