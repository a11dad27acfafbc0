import { createHash, randomUUID } from 'node:crypto';
import { type CryptoKey, exportJWK, generateKeyPair, type JWK, SignJWT } from 'jose';
import { ISSUER } from '../rig/seed.js';

export interface ProofKey {
  privateKey: CryptoKey;
  jwk: JWK;
}

export const sha256 = (text: string): string => createHash('sha256').update(text).digest('base64url');

export async function newProofKey(): Promise<ProofKey> {
  const { privateKey, publicKey } = await generateKeyPair('ES256');
  return { privateKey, jwk: await exportJWK(publicKey) };
}

/** The DPoP headers of a POST, or with `token` of a GET that presents it. */
export async function proofHeaders(key: ProofKey, path: string, token?: string): Promise<Record<string, string>> {
  const claims = { jti: randomUUID(), htm: token ? 'GET' : 'POST', htu: ISSUER + path, ath: token && sha256(token) };
  const dpop = await new SignJWT(claims)
    .setIssuedAt()
    .setProtectedHeader({ alg: 'ES256', typ: 'dpop+jwt', jwk: key.jwk })
    .sign(key.privateKey);
  return token ? { dpop, authorization: `DPoP ${token}` } : { dpop };
}
