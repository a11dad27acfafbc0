import { hashPassword } from '../../../src/accounts/passwords/hash.js';

const hashes = new Map();

/** A real hash, made once for each password of the seeds. */
export function hashSeedPassword(password) {
  if (!hashes.has(password)) hashes.set(password, hashPassword(password));
  return hashes.get(password);
}
