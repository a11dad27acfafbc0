import type { AppDeps } from '../apps/deps.js';
import type { SecretGuesses } from './secret-guesses.js';

export interface OAuthDeps extends AppDeps {
  /** The public URL, with no trailing slash. */
  issuer: string;
  secretGuesses: SecretGuesses;
}
