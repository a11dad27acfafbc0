import { type Clock, MINUTE, SECOND } from '../platform/clock.js';
import type { Keyring } from '../platform/keyring.js';
import { randomId } from '../platform/random.js';
import { errorCodeOf } from '../platform/setup-error.js';
import type { Store } from '../store/store.js';
import type { Compose, Letter } from './letters.js';
import type { Transport } from './transports.js';

/** Longer than a transport can take, so that no second process sends the same mail meanwhile. */
const CLAIM_TIME = 2 * MINUTE;
const FIRST_RETRY = 2 * SECOND;
const LONGEST_RETRY = 5 * MINUTE;
/** A refusal can come from a mail server that is set up wrongly, so even that is retried for about a day. */
const ATTEMPTS_WHEN_REFUSED = 300;

interface OutboxDeps {
  store: Store;
  keys: Keyring;
  clock: Clock;
}

export interface Courier {
  compose: Compose;
  transport: Transport;
  warn(message: string): void;
}

/** Queues a mail in the caller's transaction, so it is sent exactly when what it reports has happened. */
export function queueMail({ store, keys, clock }: OutboxDeps, to: string, letter: Letter): Promise<void> {
  const id = randomId();
  // Sealed, since a letter may hold a link that signs someone in.
  return store.outbox.add(id, keys.seal(`mail ${id}`, JSON.stringify({ to, letter })), clock.now());
}

export async function deliverDueMail(
  { store, keys, clock }: OutboxDeps,
  courier: Courier,
  isStopped: () => boolean,
): Promise<void> {
  while (!isStopped()) {
    const mail = await store.outbox.nextDue(clock.now());
    if (!mail) return;
    if (!(await store.outbox.claim(mail, clock.now() + CLAIM_TIME))) continue;
    const { to, letter } = JSON.parse(keys.unseal(`mail ${mail.id}`, mail.sealed)) as { to: string; letter: Letter };
    const failure = await courier
      .transport(mail.id, courier.compose(to, letter))
      .then(() => undefined, describeFailure);
    const givesUp = failure?.isRefusal && mail.attempts + 1 >= ATTEMPTS_WHEN_REFUSED;
    if (failure)
      courier.warn(
        `Mail ${mail.id} was not sent (${failure.reason}). ${givesUp ? 'It is dropped.' : 'It will be tried again.'}`,
      );
    if (!failure || givesUp) await store.outbox.remove(mail.id);
    else
      await store.outbox.reschedule(mail.id, clock.now() + Math.min(FIRST_RETRY * 2 ** mail.attempts, LONGEST_RETRY));
    // The server is down, so the rest can wait for the next round.
    if (failure && !failure.isRefusal) return;
  }
}

/** Only codes: a mail server's own words can quote the address or the link. */
function describeFailure(error: unknown): { reason: string; isRefusal: boolean } {
  const { responseCode, command } = Object(error) as { responseCode?: number; command?: string };
  return {
    reason: [errorCodeOf(error) || 'error', command, responseCode].filter(Boolean).join(' '),
    isRefusal: (command === 'RCPT TO' || command === 'DATA') && Number(responseCode) >= 500,
  };
}
