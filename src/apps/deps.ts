import type { RuleDeps } from '../access/deps.js';
import type { TokenTimes } from '../store/apps/clients.js';

export interface AppDeps extends RuleDeps {
  /** The start of every user, application and client id. */
  idPrefix: string;
  /** Whether every user may register apps, so that an app's return URL cannot be trusted. */
  consoleOpenToAnyone: boolean;
  strictByDefault: boolean;
  selfRegistration: {
    /** A list holds the URLs and hosts of the only metadata documents that are let in. */
    allowed: 'closed' | 'open' | string[];
    /** In seconds. */
    refreshGrace: number;
  };
  /** The operator's bounds on every client's. */
  longestTimes: TokenTimes;
}
