import type { Clock } from '../platform/clock.js';
import type { Keyring } from '../platform/keyring.js';
import type { Store } from '../store/store.js';

export interface AccountPolicy {
  passwordMinLength: number;
  /** The operator's brand, which is among the first words that a guesser tries. */
  serviceName: string;
}

export interface AccountDeps {
  store: Store;
  clock: Clock;
  keys: Keyring;
  accountPolicy: AccountPolicy;
}
