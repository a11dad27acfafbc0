import { MINUTE } from './clock.js';

/**
 * Results that took work and can never become wrong. Once full it takes no more, until it starts afresh a minute after
 * it last did. To replace an entry at each miss would cost more in garbage than the hits save.
 */
export class Memo<Value> {
  readonly #values: Map<string, Value> = new Map();
  readonly #size: number;
  #begunAt: number = performance.now();

  constructor(size: number) {
    this.#size = size;
  }

  get(key: string): Value | undefined {
    return this.#values.get(key);
  }

  keep(key: string, value: Value): void {
    if (this.#values.size >= this.#size) {
      if (performance.now() - this.#begunAt < MINUTE) return;
      this.#values.clear();
      this.#begunAt = performance.now();
    }
    // A copy, since a key that was cut from a request would keep all of that in memory.
    this.#values.set(Buffer.from(key).toString(), value);
  }
}
