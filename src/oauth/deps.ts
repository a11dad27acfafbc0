import type { AccountDeps } from '../accounts/deps.js';

export interface OAuthDeps extends AccountDeps {
  /** The public URL, with no trailing slash. */
  issuer: string;
  /** The start of every user, application and client id. */
  idPrefix: string;
}
