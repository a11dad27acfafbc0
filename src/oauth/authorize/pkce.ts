import { sameSecret, sha256 } from '../../platform/crypto.js';
import type { Challenge } from '../../store/oauth/codes.js';
import { invalidGrant, invalidParameter, missingParameter } from '../errors.js';
import type { Params } from '../params.js';

/** RFC 7636 §4.1 and §4.2 give a verifier and a plain challenge the same form. */
const VERIFIER_SHAPE = /^[A-Za-z0-9._~-]{43,128}$/;
const VERIFIER_RULE = 'It must be 43 to 128 letters, digits and characters from -._~';

export function readChallenge(params: Params): Challenge | undefined {
  const value = params.optional('code_challenge');
  const method = params.optional('code_challenge_method');
  if (value === undefined) {
    if (method !== undefined) throw missingParameter('code_challenge', 'code_challenge_method came without it.');
    return undefined;
  }
  if (method === 'S256') {
    const problem = s256Problem(value);
    if (problem)
      throw invalidParameter('code_challenge', `${problem} Encode the SHA-256 digest as base64url, unpadded.`);
    return { value, method };
  }
  if (method !== undefined && method !== 'plain')
    throw invalidParameter('code_challenge_method', 'Use S256, or plain.');
  if (!VERIFIER_SHAPE.test(value)) throw invalidParameter('code_challenge', VERIFIER_RULE);
  return { value, method: 'plain' };
}

/** A badly encoded challenge could never match, so it is refused now, while the cause can still be named. */
function s256Problem(value: string): string | undefined {
  if (/^[\w-]{43}$/.test(value)) return undefined;
  if (/^[0-9a-f]{64}$/i.test(value)) return 'It is in hex.';
  if (value.endsWith('=')) return 'It ends in base64 padding (=).';
  if (/[+/ ]/.test(value)) return 'It is in standard base64, with + or /.';
  return 'It is not 43 characters of base64url.';
}

export function checkVerifier(challenge: Challenge | undefined, verifier: string | undefined): void {
  if (!challenge) {
    // RFC 9700 §4.8: accepting it would let an attacker strip the challenge from a request unnoticed.
    if (verifier !== undefined) throw invalidGrant('code_verifier', 'The authorization request had no code_challenge.');
    return;
  }
  if (verifier === undefined) {
    throw invalidGrant('code_verifier', 'It is missing, and the authorization request had a code_challenge.');
  }
  if (!VERIFIER_SHAPE.test(verifier)) throw invalidGrant('code_verifier', VERIFIER_RULE);
  // RFC 7636 §4.6
  if (!sameSecret(challenge.method === 'S256' ? sha256(verifier) : verifier, challenge.value)) {
    throw invalidGrant('code_verifier', `It does not match the code_challenge, whose method was ${challenge.method}.`);
  }
}
