import { createHmac } from 'node:crypto';
import { SECOND } from './clock.js';
import { decrypt, encrypt, mac, sameMac } from './crypto.js';
import { OutageError } from './outage-error.js';

/** Each key does one job, so that no value made for one job is valid for another. */
export const lastingPurposes = ['user-id', 'lookup', 'seal', 'page'] as const;
export type KeyPurpose = (typeof lastingPurposes)[number];

export interface Key {
  id: number;
  purpose: KeyPurpose;
  material: Buffer;
}

export interface TokenKey {
  id: number;
  createdAt: number;
  material: Buffer;
}

export const KEY_RELOAD_INTERVAL: number = SECOND;
/** The time that every node is given to see a new or retired token key. It is real time, on any clock. */
export const KEY_SPREAD_TIME: number = 3 * SECOND;

/** The installation's keys, unwrapped, and what each one is used for. */
export class Keyring {
  readonly #lasting: Map<KeyPurpose, Key>;
  #tokenKeys: TokenKey[] = [];
  #loadedAt: number = 0;

  constructor(lasting: Key[]) {
    this.#lasting = new Map(lasting.map((key) => [key.purpose, key]));
  }

  /** Oldest first. */
  setTokenKeys(keys: TokenKey[]): void {
    this.#tokenKeys = keys;
    this.#loadedAt = Date.now();
  }

  /** A new key signs only once every node has had time to learn it. */
  currentTokenKey(): TokenKey {
    const key =
      this.#tokenKeys.findLast(({ createdAt }) => Date.now() - createdAt >= KEY_SPREAD_TIME) ?? this.#tokenKeys[0];
    if (!key) throw new Error('The database has no token key.');
    return key;
  }

  tokenKey(id: number): TokenKey | undefined {
    const key = this.#tokenKeys.find((candidate) => candidate.id === id);
    const mayBeNew = !key && id === (this.#tokenKeys.at(-1)?.id ?? 0) + 1;
    if (mayBeNew && Date.now() - this.#loadedAt > KEY_SPREAD_TIME)
      throw new OutageError('The token keys could not be reloaded.');
    return key;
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
    const key = this.#lasting.get(purpose);
    if (!key) throw new Error(`The database has no "${purpose}" key.`);
    return key;
  }
}
