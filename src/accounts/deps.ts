import type { RuleDeps } from '../access/deps.js';

export interface AccountPolicy {
  passwordMinLength: number;
  /** The operator's brand, which is among the first words that a guesser tries. */
  serviceName: string;
  /** The operator's site, where it signs everyone in. */
  loginUrl: string | undefined;
  /** Off where people sign in only at the operator's site or at providers. Passkeys and mailed links go with it. */
  passwordLogin: boolean;
  signUpOpen: boolean;
  requiresVerifiedEmail: boolean;
}

export interface AccountDeps extends RuleDeps {
  accountPolicy: AccountPolicy;
}
