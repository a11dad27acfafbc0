import { expect, onTestFinished, test, vi } from 'vitest';
import { hashingFor, inTurn, isHashingOverloaded } from '../../src/accounts/passwords/hashing-queue.js';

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

test('a full queue still takes one sign-in from a known browser', async () => {
  let release;
  const gate = new Promise((resolve) => {
    release = resolve;
  });
  const flood = Array.from({ length: 110 }, () => inTurn(() => gate));
  const owner = { emailKey: 'pat', isKnownBrowser: true };
  const refused = [
    isHashingOverloaded(),
    isHashingOverloaded({ ...owner, isKnownBrowser: false }),
    isHashingOverloaded(owner),
  ];
  const first = hashingFor(owner, () => inTurn(() => gate));
  refused.push(isHashingOverloaded(owner));
  release();
  await Promise.all([first, ...flood]);
  expect(refused).toEqual([true, true, false, true]);
});
