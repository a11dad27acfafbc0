import { newKeyPair } from '../../../src/oauth/openid/signing-keys.js';

const spare = [];

/** Real signing keys, which pass from a closed provider to the next. No two that are open have the same. */
export class BorrowedKeyPairs {
  #held = [];

  take = async () => {
    const pair = spare.pop() ?? (await newKeyPair());
    this.#held.push(pair);
    return pair;
  };

  giveBack() {
    spare.push(...this.#held.splice(0));
  }
}
