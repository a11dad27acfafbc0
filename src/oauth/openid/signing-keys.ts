import { createPrivateKey, generateKeyPair, type KeyObject, type KeyPairKeyObjectResult } from 'node:crypto';
import { promisify } from 'node:util';
import type { JWK, JWTPayload } from 'jose';
import { MINUTE } from '../../platform/clock.js';
import { randomId } from '../../platform/random.js';
import type { StoredSigningKey } from '../../store/oauth/signing-keys.js';
import type { OAuthDeps } from '../deps.js';

export const SIGNING_ALGORITHM = 'RS256';

/** Clients keep a key set for some minutes, and refuse a token from a key that is not in their copy. */
export const KEY_LEAD_TIME: number = 10 * MINUTE;

const PLAIN_TYPE = 'JWT';
const lastUsed = new WeakMap<object, { id: string; key: KeyObject }>();

type SigningDeps = Pick<OAuthDeps, 'store' | 'keys' | 'clock' | 'newKeyPair'>;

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

export function newKeyPair(): Promise<KeyPairKeyObjectResult> {
  return promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
}

export async function addSigningKey(deps: SigningDeps, generation?: number): Promise<void> {
  const { publicKey, privateKey } = await (deps.newKeyPair ?? newKeyPair)();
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

export async function signJwt(deps: SigningDeps, claims: JWTPayload, type: string = PLAIN_TYPE): Promise<string> {
  const [keys, { SignJWT }] = await Promise.all([signingKeys(deps), import('jose')]);
  const key = keyInUse(keys, deps.clock.now()) ?? keys[0];
  return new SignJWT(claims)
    .setProtectedHeader({ alg: SIGNING_ALGORITHM, typ: type, kid: key.id })
    .sign(privateKeyOf(deps, key));
}

/** Reading a key takes longer than signing with it. */
function privateKeyOf({ keys }: SigningDeps, { id, sealedPrivateKey }: StoredSigningKey): KeyObject {
  const last = lastUsed.get(keys);
  if (last?.id === id) return last.key;
  const key = createPrivateKey(keys.unseal(`signing ${id}`, sealedPrivateKey));
  lastUsed.set(keys, { id, key });
  return key;
}

/** The claims of a JWT that one of our keys signed, expired or not. By its type, no kind passes for another (RFC 8725 §3.11). */
export async function verifiedClaims(
  deps: SigningDeps,
  jwt: string,
  type: string = PLAIN_TYPE,
): Promise<JWTPayload | undefined> {
  const [keySet, { compactVerify, createLocalJWKSet, decodeJwt }] = await Promise.all([
    publicKeySet(deps),
    import('jose'),
  ]);
  return compactVerify(jwt, createLocalJWKSet(keySet), { algorithms: [SIGNING_ALGORITHM] }).then(
    ({ protectedHeader }) => (protectedHeader.typ === type ? decodeJwt(jwt) : undefined),
    () => undefined,
  );
}
