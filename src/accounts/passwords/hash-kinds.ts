// Each kind of hash that can be stored: its shape, its highest cost, and how a password is checked against it.

import { createCipheriv, createHash, createHmac, pbkdf2, scrypt } from 'node:crypto';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { Worker } from 'node:worker_threads';
import { verify } from '@node-rs/argon2';
import { sameSecret } from '../../platform/crypto.js';

export interface HashKind {
  title: string;
  shape: RegExp;
  /** `parts` are the groups of `shape`. A hash that cost more would let one address tie the server up. */
  isAffordable(parts: string[]): boolean;
  matches(parts: string[], password: string, signerKey: string): Promise<boolean>;
}

const MAX_BCRYPT_COST = 15;
const MAX_PBKDF2_ROUNDS = 5_000_000;
const MAX_MEMORY_BYTES = 256 * 1024 * 1024;
const MAX_ARGON2_PASSES = 20;
const MAX_LANES = 16;
/** Of all its lanes together, which run one after another. */
const MAX_SCRYPT_WORK_BYTES = 4 * MAX_MEMORY_BYTES;

const BCRYPT = String.raw`(\$2[aby]\$(\d\d)\$[./A-Za-z0-9]{53})`;
const digestBytes: Record<string, number> = { sha1: 20, sha256: 32, sha512: 64 };

function within(value: string | number | undefined, min: number, max: number): boolean {
  return Number(value) >= min && Number(value) <= max;
}

function isSame(derived: Buffer, expected: string): boolean {
  return sameSecret(derived.toString('hex'), Buffer.from(expected, 'base64').toString('hex'));
}

async function matchesInThread(hash: string, password: string): Promise<boolean> {
  const script = createRequire(import.meta.url).resolve('#hash-thread');
  const [matches] = await once(new Worker(script, { workerData: { password, hash }, execArgv: [] }), 'message');
  return matches === true;
}

/** WordPress trims a password, and its forms hash it with a backslash before each quote. */
async function asWordPress(password: string, matches: (form: string) => Promise<boolean>): Promise<boolean> {
  const trimmed = password.replace(/^[ \t]+|[ \t]+$/g, '');
  for (const form of new Set([password, trimmed, trimmed.replace(/['"\\]/g, '\\$&')]))
    if (await matches(form)) return true;
  return false;
}

function bcryptKind(
  title: string,
  prefix: string,
  matches: (hash: string, typed: string) => Promise<boolean>,
): HashKind {
  return {
    title,
    shape: new RegExp(`^${prefix}${BCRYPT}$`),
    isAffordable: ([, cost]) => within(cost, 4, MAX_BCRYPT_COST),
    matches: ([hash = ''], password) => matches(hash, password),
  };
}

function pbkdf2Kind(shape: RegExp, saltEncoding: BufferEncoding): HashKind {
  return {
    title: 'PBKDF2',
    shape,
    // A key that is longer than the digest takes all the rounds again for each further block.
    isAffordable: ([digest = '', rounds, , key = '']) =>
      within(
        Number(rounds) * Math.ceil(Buffer.byteLength(key, 'base64') / (digestBytes[digest] ?? 1)),
        1,
        MAX_PBKDF2_ROUNDS,
      ),
    async matches([digest = '', rounds, salt = '', key = ''], password) {
      const [saltBytes, length] = [Buffer.from(salt, saltEncoding), Buffer.byteLength(key, 'base64')];
      return isSame(await promisify(pbkdf2)(password, saltBytes, Number(rounds), length, digest), key);
    },
  };
}

function isAffordableScrypt(N: number, r: number, p: number): boolean {
  const bytes = 128 * N * r;
  // RFC 7914 §2 has N a power of two, above 1 and below 2^(16r).
  const isValid = Number.isInteger(Math.log2(N)) && within(N, 2, 2 ** (16 * r) - 1) && within(r, 1, 64);
  return isValid && within(p, 1, MAX_LANES) && bytes <= MAX_MEMORY_BYTES && bytes * p <= MAX_SCRYPT_WORK_BYTES;
}

function scryptOf(password: string, salt: Buffer, length: number, N: number, r: number, p: number): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password, salt, length, { N, r, p, maxmem: 2 * MAX_MEMORY_BYTES }, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

export const hashKinds: HashKind[] = [
  {
    title: 'Argon2',
    shape:
      /^(\$argon2(?:id|i|d)\$(?:v=(?:16|19)\$)?m=(\d+),t=(\d+),p=(\d+)\$[A-Za-z0-9+/]{11,86}\$[A-Za-z0-9+/]{14,86})$/,
    isAffordable: ([, kiB, passes, lanes]) =>
      within(kiB, 8, MAX_MEMORY_BYTES / 1024) && within(passes, 1, MAX_ARGON2_PASSES) && within(lanes, 1, MAX_LANES),
    // An imported one can look right and still not decode.
    matches: ([hash = ''], password) => verify(hash, password).catch(() => false),
  },
  bcryptKind('bcrypt', '', matchesInThread),
  bcryptKind('bcrypt of SHA-256', String.raw`bcrypt_sha256\$`, (hash, password) =>
    matchesInThread(hash, createHash('sha256').update(password).digest('hex')),
  ),
  bcryptKind('WordPress bcrypt', String.raw`\$wp`, (hash, password) =>
    asWordPress(password, (form) =>
      matchesInThread(hash, createHmac('sha384', 'wp-sha384').update(form).digest('base64')),
    ),
  ),
  {
    title: 'phpass',
    shape: /^(\$[PH]\$([./0-9A-Za-z])[./0-9A-Za-z]{30})$/,
    // From 2^7 to 2^20 rounds.
    isAffordable: ([, power = '']) => /[5-9A-I]/.test(power),
    matches: ([hash = ''], password) => asWordPress(password, (form) => matchesInThread(hash, form)),
  },
  pbkdf2Kind(/^pbkdf2_(sha256|sha1)\$([1-9]\d*)\$([!-#%-~]{1,200})\$([A-Za-z0-9+/]{27,43}=)$/, 'utf8'),
  pbkdf2Kind(/^\$pbkdf2-(sha1|sha256|sha512)\$i=(\d+)\$([A-Za-z0-9+/]{2,172})\$([A-Za-z0-9+/]{22,172})$/, 'base64'),
  {
    title: 'scrypt',
    shape: /^scrypt\$(\d+)\$([!-#%-~]{1,200})\$(\d+)\$(\d+)\$([A-Za-z0-9+/]{86}==)$/,
    isAffordable: ([N, , r, p]) => isAffordableScrypt(Number(N), Number(r), Number(p)),
    matches: async ([N, salt = '', r, p, key = ''], password) =>
      isSame(await scryptOf(password, Buffer.from(salt), 64, Number(N), Number(r), Number(p)), key),
  },
  {
    title: 'Firebase scrypt',
    shape: /^\$firebase-scrypt\$ln=(\d+),r=(\d+)\$([A-Za-z0-9+/]{2,172})\$([A-Za-z0-9+/]{22,172})$/,
    isAffordable: ([power, r]) => isAffordableScrypt(2 ** Number(power), Number(r), 1),
    // As github.com/firebase/scrypt has it: the hash is the project's signer key, encrypted under the password's.
    async matches([power, r, salt = '', expected = ''], password, signerKey) {
      const key = await scryptOf(password, Buffer.from(salt, 'base64'), 32, 2 ** Number(power), Number(r), 1);
      return isSame(createCipheriv('aes-256-ctr', key, Buffer.alloc(16)).update(signerKey, 'base64'), expected);
    },
  },
];
