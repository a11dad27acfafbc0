// RFC 9449: a token that is worth nothing without its holder's private key.
import type { CryptoKey, JWTPayload } from 'jose';
import { LruMap } from 'toad-cache';
import { isSoundKey } from '../../apps/key-set.js';
import { MINUTE, SECOND } from '../../platform/clock.js';
import { sha256 } from '../../platform/crypto.js';
import type { ClientSettings } from '../../store/apps/clients.js';
import { assertionAlgorithms } from '../clients/algorithms.js';
import type { OAuthDeps } from '../deps.js';
import { invalidGrant, invalidParameter, OAuthError } from '../errors.js';
import type { Params } from '../params.js';

/** How far `iat` may be from our clock. Phones and desktops drift. */
const WINDOW = 5 * MINUTE;
const MAX_PROOF_LENGTH = 8192;

/** A request's `DPoP` header, and what it has to say of that request. */
export interface SentProof {
  text: string;
  method: string;
  url: string;
}

export interface Proof {
  keyThumbprint: string;
  /** Refuses a second use, on any node. Call it last, so that a request that is refused anyway stores nothing. */
  spend(): Promise<void>;
}

/** §4.3. With `accessToken` it is for a call with that token, and is refused with a 401. */
export async function readProof(
  deps: OAuthDeps,
  { text, method, url }: SentProof,
  accessToken?: string,
): Promise<Proof> {
  const refuse = (hint: string): never => {
    throw new OAuthError('invalid_dpop_proof', `The DPoP proof is refused. ${hint}`, {
      status: accessToken ? 401 : 400,
    });
  };
  const verified = text.length <= MAX_PROOF_LENGTH ? await verify(deps, text) : undefined;
  if (!verified)
    return refuse(
      `Send one JWT of type dpop+jwt, signed by the public key in its jwk, with one of: ${assertionAlgorithms.join(', ')}.`,
    );
  const { payload, keyThumbprint } = verified;
  const { jti, htm, htu, iat = 0, ath } = payload;
  if (typeof jti !== 'string' || jti === '') refuse('It needs a jti.');
  if (htm !== method) refuse(`Its htm must be ${method}.`);
  const target = typeof htu === 'string' ? URL.parse(htu) : null;
  if (target?.origin.concat(target.pathname.replace('/auth/O2/', '/auth/o2/')) !== url)
    refuse(`Its htu must be ${url}.`);
  if (Math.abs(deps.clock.now() - iat * SECOND) > WINDOW)
    refuse('Its iat is over five minutes from now. Check the clock.');
  if (accessToken && ath !== sha256(accessToken)) refuse('Its ath must be the SHA-256 hash of the access token.');
  return {
    keyThumbprint,
    async spend() {
      const mark = deps.keys.lookupHash(`proof ${keyThumbprint}`, String(jti));
      if (!(await deps.store.spentMarks.spend(mark, Math.ceil(iat) * SECOND + WINDOW + MINUTE)))
        refuse('It was already used. Sign a new one for each request.');
    },
  };
}

interface ProofKey {
  key: CryptoKey;
  keyThumbprint: string;
}

/** By a proof's header, which is the same for all of a client's proofs. Reading a key takes longer than checking with it. */
const provenKeys = new LruMap<ProofKey>(5000);

async function keyIn(text: string): Promise<ProofKey | undefined> {
  const { calculateJwkThumbprint, decodeProtectedHeader, EmbeddedJWK } = await import('jose');
  const header = decodeProtectedHeader(text);
  if (!header.jwk || !isSoundKey(header.jwk)) return undefined;
  return { key: await EmbeddedJWK(header), keyThumbprint: await calculateJwkThumbprint(header.jwk) };
}

async function verify(
  { clock }: OAuthDeps,
  text: string,
): Promise<{ payload: JWTPayload; keyThumbprint: string } | undefined> {
  const { jwtVerify } = await import('jose');
  const headerHash = sha256(text.slice(0, text.indexOf('.')));
  try {
    const found = provenKeys.get(headerHash) ?? (await keyIn(text));
    if (!found) return undefined;
    const { payload } = await jwtVerify(text, found.key, {
      typ: 'dpop+jwt',
      algorithms: assertionAlgorithms,
      currentDate: new Date(clock.now()),
      clockTolerance: WINDOW / SECOND,
    });
    provenKeys.set(headerHash, found);
    return { payload, keyThumbprint: found.keyThumbprint };
  } catch {
    return undefined;
  }
}

/** The key that new tokens are bound to, if any. `bound` is what the request redeems, where that has a key already. */
export async function keyToBind(
  settings: ClientSettings,
  proof: Proof | undefined,
  bound?: { parameter: string; keyThumbprint: string | undefined },
): Promise<string | undefined> {
  if (!proof && settings.requireDpop) throw new OAuthError('invalid_dpop_proof', 'This client must send a DPoP proof.');
  if (bound?.keyThumbprint && bound.keyThumbprint !== proof?.keyThumbprint)
    throw invalidGrant(bound.parameter, 'It is bound to a DPoP key. Send a proof by that key.');
  await proof?.spend();
  return proof?.keyThumbprint;
}

/** §10: an authorization request may name the key that its code is for. */
export function readKeyThumbprint(params: Params): string | undefined {
  const thumbprint = params.optional('dpop_jkt');
  if (thumbprint === undefined || /^[\w-]{43}$/.test(thumbprint)) return thumbprint;
  throw invalidParameter('dpop_jkt', "It must be the key's SHA-256 thumbprint, in base64url.");
}
