// vitest.config.ts puts this in the place of @node-rs/argon2 for the servers that run inside a test's own process.
import { createRequire } from 'node:module';
import { isRacing } from '../people/visitor.js';

const argon2 = createRequire(import.meta.url)('@node-rs/argon2');
const verdicts = new Map();

export const { hash, hashSync } = argon2;

/** Works out each verdict once. Requests that race get the real work every time, since its length is their window. */
export async function verify(passwordHash, password) {
  const question = JSON.stringify([passwordHash, password]);
  if (isRacing() || !verdicts.has(question)) verdicts.set(question, await argon2.verify(passwordHash, password));
  return verdicts.get(question);
}
