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

/** An OpenID Connect provider that people may sign in at. */
export interface Provider {
  id: string;
  name: string;
  /** With no trailing slash. */
  issuer: string;
  clientId: string;
  clientSecret: string;
  scopes: string[];
  /** The claim that holds the operator's own id for the account. */
  accountIdClaim?: string;
  /** The claims that are copied to the account. */
  claims: string[];
  /** Of a stored one. It is new with each issuer, so that no sign-in outlives a removal, even one that is undone. */
  ref?: string;
}

export interface AccountDeps extends RuleDeps {
  accountPolicy: AccountPolicy;
  /** Only the seed's. `providersOf` gives all that people can sign in at. */
  providers: Provider[];
}
