import { type Clock, DAY, MINUTE, SECOND } from '../platform/clock.js';
import type { Keyring } from '../platform/keyring.js';
import { randomId } from '../platform/random.js';
import { errorCodeOf } from '../platform/setup-error.js';
import type { Store } from '../store/store.js';
import type { Addressed, Compose } from './letters.js';
import { type FailureKind, MailFailure } from './smtp-failure.js';
import type { Transport } from './transports.js';

/** Longer than a transport can take, so that no second process sends the same mail meanwhile. */
const CLAIM_TIME = 5 * MINUTE;
const FIRST_RETRY = 2 * SECOND;
const LONGEST_RETRY = 5 * MINUTE;
/**
 * How old a mail may grow before such a failure drops it. RFC 5321, 4.5.4.1 asks for 4 to 5 days. A refusal can come
 * from a mail server that is set up wrongly, so even that is retried.
 */
const GIVE_UP_AFTER: Record<FailureKind, number> = { refused: DAY, deferred: 4 * DAY, server: Infinity };

interface Envelope extends Addressed {
  /** Release 0.1.0 did not note it. */
  queuedAt?: number;
}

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
export function queueMail({ store, keys, clock }: OutboxDeps, addressed: Addressed): Promise<void> {
  const id = randomId();
  const envelope: Envelope = { ...addressed, queuedAt: clock.now() };
  // Sealed, since a letter may hold a link that signs someone in.
  return store.outbox.add(id, keys.seal(`mail ${id}`, JSON.stringify(envelope)), clock.now());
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
    const { queuedAt, ...addressed }: Envelope = JSON.parse(keys.unseal(`mail ${mail.id}`, mail.sealed));
    const failure = await courier.transport(mail.id, await courier.compose(addressed)).then(() => undefined, failureOf);
    const age = queuedAt === undefined ? mail.attempts * LONGEST_RETRY : clock.now() - queuedAt;
    const givesUp = failure && mail.attempts > 0 && age >= GIVE_UP_AFTER[failure.kind];
    if (failure)
      courier.warn(
        `Mail ${mail.id} was not sent. ${failure.message} ${givesUp ? 'It is dropped.' : 'It will be tried again.'}`,
      );
    if (!failure || givesUp) await store.outbox.remove(mail.id);
    else
      await store.outbox.reschedule(mail.id, clock.now() + Math.min(FIRST_RETRY * 2 ** mail.attempts, LONGEST_RETRY));
    // The server is down, so the rest can wait for the next round.
    if (failure?.kind === 'server') return;
  }
}

/** Of an error that no transport has put into words, only the code is safe to log. */
function failureOf(error: unknown): MailFailure {
  return error instanceof MailFailure ? error : new MailFailure(`It failed with ${errorCodeOf(error) || 'an error'}.`);
}
