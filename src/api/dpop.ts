// RFC 9449 §7: the API's side of a token that is bound to a key.
import { base64url, calculateJwkThumbprint, EmbeddedJWK, type JWTPayload, jwtVerify } from 'jose';
import { parseUrl, type Settings } from './options.js';
import { Refusal, unavailable } from './refusal.js';

export const PROOF_ALGORITHMS = [
  'ES256',
  'ES384',
  'ES512',
  'PS256',
  'PS384',
  'PS512',
  'RS256',
  'RS384',
  'RS512',
  'EdDSA',
  'Ed25519',
];
/** How far `iat` may be from our clock: the same as at Foyer, so that a client that got a token can use it. */
const WINDOW_MS = 5 * 60_000;
const MAX_PROOF_LENGTH = 8192;
const MAX_REMEMBERED = 200_000;

interface Call {
  proof: string;
  method: string;
  path: string;
  token: string;
  keyThumbprint: unknown;
}

const refused = (why: string): Refusal => new Refusal('invalid_dpop_proof', `The DPoP proof is refused. ${why}`);

export function proofChecker({ origin, spendProof = spendInMemory() }: Settings): (call: Call) => Promise<void> {
  return async ({ proof, method, path, token, keyThumbprint }) => {
    const [{ jti, htm, htu, iat = 0, ath }, signer] = await verify(proof);
    const target = parseUrl(htu);
    if (signer !== keyThumbprint) throw refused('Sign it with the key that the token is bound to.');
    if (typeof jti !== 'string' || jti === '') throw refused('It needs a jti.');
    if (htm !== method) throw refused("Its htm must be the request's method.");
    if (target?.origin !== origin || target.pathname !== path)
      throw refused(`Its htu must be the request's URL at ${origin}.`);
    if (ath !== (await sha256(token))) throw refused('Its ath must be the SHA-256 hash of the access token.');
    const id = await sha256(`${signer} ${jti}`);
    if (Math.abs(Date.now() - iat * 1000) > WINDOW_MS)
      throw refused('Its iat is over five minutes from now. Check the clock.');
    let isNew: boolean;
    try {
      isNew = await spendProof(id, new Date(iat * 1000 + WINDOW_MS + 1000));
    } catch {
      throw unavailable('The DPoP proof could not be recorded.');
    }
    if (!isNew) throw refused('It was already used. Sign a new one for each request.');
  };
}

async function verify(proof: string): Promise<[JWTPayload, string]> {
  const rules = { typ: 'dpop+jwt', algorithms: PROOF_ALGORITHMS };
  const verified =
    proof.length <= MAX_PROOF_LENGTH && (await jwtVerify(proof, EmbeddedJWK, rules).catch(() => false as const));
  if (!verified)
    throw refused('Send one JWT of type dpop+jwt in the DPoP header, signed by the public key in its jwk.');
  return [verified.payload, await calculateJwkThumbprint(verified.key)];
}

async function sha256(text: string): Promise<string> {
  return base64url.encode(new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text))));
}

/** When it is full it throws, since to forget a proof early would let it be replayed. */
export function spendInMemory(most: number = MAX_REMEMBERED): (id: string, keepUntil: Date) => boolean {
  const spent = new Map<string, number>();
  let sweptAt = 0;
  return (id, keepUntil) => {
    const now = Date.now();
    if (Math.abs(now - sweptAt) >= 10_000) {
      sweptAt = now;
      for (const [old, until] of spent) if (until < now) spent.delete(old);
    }
    if (spent.has(id)) return false;
    if (spent.size >= most) throw new RangeError('Too many proofs to remember.');
    spent.set(id, keepUntil.getTime());
    return true;
  };
}
