import { setImmediate as nextTurn } from 'node:timers/promises';
import { hashSync } from 'bcryptjs';
import { expect, test } from 'vitest';
import { matchesHash } from '../../src/accounts/passwords/imported-hashes.js';

test('other work goes on while a bcrypt hash is checked', async () => {
  const check = matchesHash(hashSync('right', 12), 'right');
  expect(await Promise.race([check, nextTurn('other work')])).toBe('other work');
  expect(await check).toBe(true);
});
