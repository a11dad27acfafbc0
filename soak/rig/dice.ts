import { createHash } from 'node:crypto';

/** The same choices for the same seed. When they take effect is still up to the machine. */
export class Dice {
  readonly #seed: string;
  #throws: number = 0;

  constructor(seed: string) {
    this.#seed = seed;
  }

  below(limit: number): number {
    return (
      createHash('sha256')
        .update(`${this.#seed} ${this.#throws++}`)
        .digest()
        .readUIntBE(0, 6) % limit
    );
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]): Item | undefined {
    return items.length > 0 ? items[this.below(items.length)] : undefined;
  }
}
