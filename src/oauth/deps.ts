import type { AccountDeps } from '../accounts/deps.js';
import type { AppDeps } from '../apps/deps.js';
import type { CallRates } from './clients/call-rates.js';
import type { SecretGuesses } from './clients/secret-guesses.js';

export interface OAuthDeps extends AccountDeps, AppDeps {
  /** The public URL, with no trailing slash. */
  issuer: string;
  secretGuesses: SecretGuesses;
  callRates: CallRates;
}
