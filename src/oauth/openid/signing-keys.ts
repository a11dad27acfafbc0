import { createPrivateKey, generateKeyPair } from 'node:crypto';
import { promisify } from 'node:util';
import type { JWK, JWTPayload } from 'jose';
import { MINUTE } from '../../platform/clock.js';
import { randomId } from '../../platform/random.js';
import type { StoredSigningKey } from '../../store/oauth/signing-keys.js';
import type { OAuthDeps } from '../deps.js';

export const SIGNING_ALGORITHM = 'RS256';

/** Clients keep a key set for some minutes, and refuse a token from a key that is not in their copy. */
export const KEY_LEAD_TIME: number = 10 * MINUTE;

type SigningDeps = Pick<OAuthDeps, 'store' | 'keys' | 'clock'>;

/** Newest first. The first key is made when it is first needed, since making one would slow every first start. */
async function signingKeys(deps: SigningDeps): Promise<[StoredSigningKey, ...StoredSigningKey[]]> {
  const [newest, ...older] = await deps.store.signingKeys.all();
  if (newest) return [newest, ...older];
  await addSigningKey(deps, 1);
  return signingKeys(deps);
}

/** Takes them newest first. A key signs once it has been published for long enough, or the one before it is retired. */
export function keyInUse(keys: StoredSigningKey[], now: number): StoredSigningKey | undefined {
  return keys.find(
    (key, index) => now - key.createdAt >= KEY_LEAD_TIME || keys[index + 1]?.generation !== key.generation - 1,
  );
}

export async function addSigningKey(deps: SigningDeps, generation?: number): Promise<void> {
  const { publicKey, privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
  const id = randomId();
  const key = {
    id,
    generation: generation ?? ((await deps.store.signingKeys.all())[0]?.generation ?? 0) + 1,
    createdAt: deps.clock.now(),
    publicKey: JSON.stringify({ ...publicKey.export({ format: 'jwk' }), kid: id, alg: SIGNING_ALGORITHM, use: 'sig' }),
    sealedPrivateKey: deps.keys.seal(`signing ${id}`, privateKey.export({ type: 'pkcs8', format: 'pem' }).toString()),
  };
  await deps.store.signingKeys.add(key);
}

export async function publicKeySet(deps: SigningDeps): Promise<{ keys: JWK[] }> {
  return { keys: (await signingKeys(deps)).map((key) => JSON.parse(key.publicKey) as JWK) };
}

export async function signJwt(deps: SigningDeps, claims: JWTPayload): Promise<string> {
  const [keys, { SignJWT }] = await Promise.all([signingKeys(deps), import('jose')]);
  const key = keyInUse(keys, deps.clock.now()) ?? keys[0];
  const privateKey = createPrivateKey(deps.keys.unseal(`signing ${key.id}`, key.sealedPrivateKey));
  return new SignJWT(claims).setProtectedHeader({ alg: SIGNING_ALGORITHM, typ: 'JWT', kid: key.id }).sign(privateKey);
}

/** The claims of a JWT that one of our keys signed, expired or not. */
export async function verifiedClaims(deps: SigningDeps, jwt: string): Promise<JWTPayload | undefined> {
  const [keySet, { compactVerify, createLocalJWKSet, decodeJwt }] = await Promise.all([
    publicKeySet(deps),
    import('jose'),
  ]);
  return compactVerify(jwt, createLocalJWKSet(keySet), { algorithms: [SIGNING_ALGORITHM] }).then(
    () => decodeJwt(jwt),
    () => undefined,
  );
}
