import { createHmac } from 'node:crypto';
import { decrypt, encrypt, mac, sameMac } from './crypto.js';

/** Each key does one job, so that no value made for one job is valid for another. */
export const keyPurposes = ['token', 'user-id', 'lookup', 'seal', 'page'] as const;
export type KeyPurpose = (typeof keyPurposes)[number];

export interface Key {
  id: number;
  purpose: KeyPurpose;
  material: Buffer;
}

/** The installation's keys, unwrapped, and what each one is used for. */
export class Keyring {
  readonly #keys: Key[];
  readonly #newest: Map<KeyPurpose, Key>;

  /** `keys` are in order of age, oldest first. */
  constructor(keys: Key[]) {
    this.#keys = keys;
    this.#newest = new Map(keys.map((key) => [key.purpose, key]));
  }

  currentTokenKey(): Key {
    return this.#key('token');
  }

  tokenKey(id: number): Key | undefined {
    return this.#keys.find((key) => key.id === id && key.purpose === 'token');
  }

  /** What is stored in place of a code or a session id, so that a copy of the database yields none. */
  lookupHash(kind: string, value: string): string {
    return mac(this.#key('lookup').material, `${kind}:${value}`);
  }

  userIdDigest(userId: string, companyId: string): Buffer {
    return createHmac('sha256', this.#key('user-id').material).update(`${userId}:${companyId}`).digest();
  }

  seal(context: string, secret: string): string {
    return encrypt(this.#key('seal').material, Buffer.from(secret), context);
  }

  unseal(context: string, sealed: string): string {
    return decrypt(this.#key('seal').material, sealed, context).toString();
  }

  /** Signs a value that a browser carries for us. The browser can read it, but not change it. */
  sign(kind: string, value: unknown): string {
    const payload = Buffer.from(JSON.stringify(value)).toString('base64url');
    return `${payload}.${this.#pageMac(kind, payload)}`;
  }

  /** The value that `sign` was given for this `kind`, or undefined for anything else. */
  verify<Value>(kind: string, signed: string): Value | undefined {
    const dot = signed.indexOf('.');
    const payload = signed.slice(0, dot);
    if (dot < 0 || !sameMac(signed.slice(dot + 1), this.#pageMac(kind, payload))) return undefined;
    return JSON.parse(Buffer.from(payload, 'base64url').toString()) as Value;
  }

  #pageMac(kind: string, payload: string): string {
    return mac(this.#key('page').material, `${kind}:${payload}`);
  }

  #key(purpose: KeyPurpose): Key {
    const key = this.#newest.get(purpose);
    if (!key) throw new Error(`The database has no "${purpose}" key.`);
    return key;
  }
}
