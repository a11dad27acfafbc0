import type { QueueDeps } from '../notices/queue.js';
import type { Keyring } from '../platform/keyring.js';
import type { Store } from '../store/store.js';
import type { LanguageWishes } from '../text/languages.js';
import type { Activity } from './activity.js';

/** What every rule is given. */
export interface RuleDeps extends QueueDeps {
  keys: Keyring;
  activity: Activity;
  /** Set while someone acts for themselves on a page, so that the mail which they cause is in its language. */
  wishes?: LanguageWishes;
  /** Says that mail was queued, so that it need not wait for the next round. */
  wakeMailer(): void;
}

/** Runs `work` with deps whose store is a transaction. */
export function inTransaction<Deps extends { store: Store }, Result>(
  deps: Deps,
  work: (deps: Deps) => Promise<Result>,
): Promise<Result> {
  return deps.store.transaction((store) => work({ ...deps, store }));
}
