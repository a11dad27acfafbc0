import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { inTurn } from '../../src/accounts/passwords/hashing-queue.js';
import { pacePages } from '../../src/http/requests/pacing.js';

/** Which of some pages, asked for all at once, begin in each turn. */
async function turnsOf(count) {
  const [pace, begun, turns] = [pacePages(), [], []];
  for (let page = 1; page <= count; page++) pace({}, {}, () => begun.push(page));
  while (begun.length > 0) {
    turns.push(begun.splice(0).join(' '));
    await nextTurn();
  }
  return turns;
}

test('pages begin in order, 32 in a turn, and two while sign-ins flood in', async () => {
  let endFlood;
  const slow = new Promise((resolve) => {
    endFlood = resolve;
  });
  const flood = Array.from({ length: 60 }, () => inTurn(() => slow));
  const duringFlood = await turnsOf(5);
  endFlood();
  await Promise.all(flood);

  expect(duringFlood).toEqual(['1 2', '3 4', '5']);
  expect(await turnsOf(34)).toEqual([Array.from({ length: 32 }, (_, index) => index + 1).join(' '), '33 34']);
});
