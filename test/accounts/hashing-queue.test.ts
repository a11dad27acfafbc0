import { expect, onTestFinished, test, vi } from 'vitest';
import { inTurn } from '../../src/accounts/hashing-queue.js';

test('a finished hash is not held up for long by slow ones behind it', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  let endSlowOnes;
  const slow = new Promise((resolve) => {
    endSlowOnes = resolve;
  });
  const done = vi.fn();
  const all = [inTurn(async () => 'quick').then(done), ...Array.from({ length: 5 }, () => inTurn(() => slow))];

  await vi.advanceTimersByTimeAsync(250);
  const early = [...done.mock.calls];
  endSlowOnes();
  await Promise.all(all);
  expect(early).toEqual([['quick']]);
});
