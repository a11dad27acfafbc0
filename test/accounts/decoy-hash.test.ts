import { expect, test } from 'vitest';
import { DECOY_HASH, hashPassword, verifyPassword } from '../../src/accounts/passwords/hash.js';

test('an unknown address is checked against a hash with the cost and size of a real one', async () => {
  const shape = (hash) => hash.split('$').map((part, index) => (index < 4 ? part : part.length));
  expect(shape(DECOY_HASH)).toEqual(shape(await hashPassword('anything')));
  expect(await verifyPassword(undefined, 'anything')).toBe(false);
});
