import type { KeyPairKeyObjectResult } from 'node:crypto';
import type { AccountDeps } from '../accounts/deps.js';
import type { AppDeps } from '../apps/deps.js';
import type { CallRates } from './clients/call-rates.js';
import type { SecretGuesses } from './clients/secret-guesses.js';
import type { OpenPairs } from './device/open-pairs.js';

export interface OAuthDeps extends AccountDeps, AppDeps {
  /** The public URL, with no trailing slash. */
  issuer: string;
  secretGuesses: SecretGuesses;
  callRates: CallRates;
  openPairs: OpenPairs;
  /** Where signing keys come from, for a test that has some ready. */
  newKeyPair?(): Promise<KeyPairKeyObjectResult>;
}
