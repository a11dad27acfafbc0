// Prints how many passwords the hashing library checks in a second, with nothing else to do.
import { verify } from '@node-rs/argon2';
import { hashPassword } from '../../src/accounts/passwords/hash.js';
import { ROUND_SECONDS } from '../rig/figures.js';
import { PASSWORD } from './population.js';

const hash = await hashPassword(PASSWORD);
const began = performance.now();
let checked = 0;
while (performance.now() - began < ROUND_SECONDS * 1000) {
  if (!(await verify(hash, PASSWORD))) throw new Error('The password did not match.');
  checked++;
}
console.log((checked * 1000) / (performance.now() - began));
