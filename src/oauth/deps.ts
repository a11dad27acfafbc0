import type { AppDeps } from '../apps/deps.js';

export interface OAuthDeps extends AppDeps {
  /** The public URL, with no trailing slash. */
  issuer: string;
}
