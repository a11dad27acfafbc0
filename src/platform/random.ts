import { randomFillSync } from 'node:crypto';

// Asking the system costs the same for a few bytes as for many, so they are drawn ahead, as `randomUUID` does.
const pool = Buffer.alloc(4096);
let used: number = pool.length;

/** Each byte is handed out once. The result is a view of the pool, to be read or copied at once. */
function draw(length: number): Buffer {
  if (length > pool.length) throw new RangeError(`At most ${pool.length} random bytes can be drawn at once.`);
  if (used + length > pool.length) {
    randomFillSync(pool);
    used = 0;
  }
  used += length;
  return pool.subarray(used - length, used);
}

export function fillRandomly(target: Buffer, start: number): void {
  draw(target.length - start).copy(target, start);
}

/** 128 random bits as 32 hex digits. */
export function randomId(): string {
  return draw(16).toString('hex');
}

/** 256 random bits as 64 hex digits, which are safe unencoded in a URL, a form and a cookie. */
export function randomSecret(): string {
  return draw(32).toString('hex');
}
