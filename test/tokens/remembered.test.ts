import { afterEach, expect, test, vi } from 'vitest';
import { decodeToken, encodeToken } from '../../src/oauth/tokens/format.js';
import { userIdFor } from '../../src/oauth/user-id.js';
import { Keyring } from '../../src/platform/keyring.js';
import { Memo } from '../../src/platform/memo.js';

afterEach(() => vi.useRealTimers());

const keyOf = (id, fill) => ({ id, createdAt: 0, material: Buffer.alloc(32, fill) });

function keyringOf(fill) {
  const keys = new Keyring([{ id: 9, purpose: 'user-id', material: Buffer.alloc(32, fill) }]);
  keys.setTokenKeys([keyOf(1, fill)]);
  return keys;
}

const id = 'ab'.repeat(16);
const grant = { id, authorizationId: id, clientRef: id, scopes: ['profile'], signedInAt: 1, method: 'password' };
const claims = { kind: 'access', grant, generation: 0, issuedAt: 2, expiresAt: 3 };

test('a token that was read before counts only while its very key does', () => {
  const keys = keyringOf(1);
  const token = encodeToken(keys, claims);
  const first = decodeToken(keys, token);
  keys.setTokenKeys([keyOf(1, 1)]);

  expect(first).toEqual(claims);
  expect(decodeToken(keys, token)).toBe(first);
  expect(decodeToken(keyringOf(2), token)).toBeUndefined();
  keys.setTokenKeys([keyOf(2, 1)]);
  expect(decodeToken(keys, token)).toBeUndefined();
});

test('a user id that was worked out before is not given for another company or installation', () => {
  const [ours, theirs] = [1, 2].map((fill) => ({ keys: keyringOf(fill), idPrefix: 'x' }));
  const ids = [
    [ours, 'one'],
    [ours, 'two'],
    [theirs, 'one'],
    [ours, 'one'],
  ].map(([deps, companyId]) => userIdFor(deps, { userId: id, companyId }));

  expect(new Set(ids).size).toBe(3);
  expect(ids[3]).toBe(ids[0]);
});

test('a full memo takes no more for a minute, and then starts afresh', () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  const memo = new Memo(2);
  const held = () => ['a', 'b', 'c'].map((key) => memo.get(key));
  for (const key of ['a', 'b', 'c']) memo.keep(key, key);
  expect(held()).toEqual(['a', 'b', undefined]);

  vi.advanceTimersByTime(60_000);
  memo.keep('c', 'c');
  expect(held()).toEqual([undefined, undefined, 'c']);
});
