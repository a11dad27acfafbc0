import type { RuleDeps } from '../access/deps.js';

export interface AccountPolicy {
  passwordMinLength: number;
  /** The operator's brand, which is among the first words that a guesser tries. */
  serviceName: string;
  signUpOpen: boolean;
  requiresVerifiedEmail: boolean;
}

export interface AccountDeps extends RuleDeps {
  accountPolicy: AccountPolicy;
}
