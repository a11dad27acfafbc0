import type { HttpDeps } from '../http/requests/deps.js';
import { type Courier, deliverDueMail } from '../mail/outbox.js';
import type { Transport } from '../mail/transports.js';
import { Dispatcher } from '../notices/dispatcher.js';
import { loadTokenKeys } from '../operator/installation/keys.js';
import { sweepExpiredRows } from '../operator/installation/sweep.js';
import { MINUTE, SECOND } from '../platform/clock.js';
import { KEY_RELOAD_INTERVAL } from '../platform/keyring.js';
import { type Repeating, repeat } from '../platform/repeat.js';
import { reasonOf } from '../platform/setup-error.js';
import { transportOf } from './mail-route.js';
import type { Settings } from './settings/settings.js';

/** The work that no request waits for. */
export interface Background {
  sweep: Repeating;
  mail: Repeating;
  /** Its run only begins on what is due, and `dispatcher` knows when that has ended. */
  notices: Repeating;
  dispatcher: Dispatcher;
  stop(): Promise<void>;
}

export function startBackground(deps: HttpDeps, settings: Settings, transport?: Transport): Background {
  const warnOf =
    (work: string) =>
    (error: unknown): void =>
      deps.log.warn(`${work} failed: ${reasonOf(error)}`);
  const stopping = new AbortController();
  const courier: Courier = {
    compose: async (addressed) => (await import('../http/ui/mail.js')).composeMail(deps, addressed),
    transport: transport ?? transportOf(settings, deps.issuer, stopping.signal),
    warn: (message) => deps.log.warn(message),
  };
  const sweep = repeat(
    MINUTE,
    (isStopped) => sweepExpiredRows(deps, settings.auditDays, isStopped),
    warnOf('Sweeping expired rows'),
  );
  const mail = repeat(2 * SECOND, (isStopped) => deliverDueMail(deps, courier, isStopped), warnOf('Sending mail'));
  const dispatcher = new Dispatcher(
    deps,
    async (...turn) => (await import('../oauth/notices/delivery.js')).tryBatch(deps, ...turn),
    warnOf('Sending notices'),
  );
  const notices = repeat(2 * SECOND, () => dispatcher.begin(), warnOf('Sending notices'));
  const metrics = repeat(5 * SECOND, () => deps.activity.flush(), warnOf('Saving metrics'));
  // An outage shows in the requests that it fails. Said every second, it would drown the log.
  const keys = repeat(
    KEY_RELOAD_INTERVAL,
    () => loadTokenKeys(deps),
    (error) => deps.log.debug(reasonOf(error)),
  );
  return {
    sweep,
    mail,
    notices,
    dispatcher,
    async stop() {
      stopping.abort();
      await Promise.all([
        keys.stop(),
        sweep.stop(),
        mail.stop(),
        notices.stop(),
        dispatcher.stop(),
        metrics.run().then(metrics.stop),
      ]);
    },
  };
}
