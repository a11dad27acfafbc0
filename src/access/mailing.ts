import type { Letter } from '../mail/letters.js';
import { queueMail } from '../mail/outbox.js';
import { DAY, HOUR, MINUTE } from '../platform/clock.js';
import { emailKeyOf } from '../platform/email-address.js';
import type { User } from '../store/accounts/users.js';
import { strongestOf } from '../text/languages.js';
import type { RuleDeps } from './deps.js';
import type { LinkPurpose } from './links.js';
import { type Counter, ifAllowed, type Limit, networkOf } from './throttle.js';

/** For each kind of request. The longest wait is a reset link's life, so whoever uses it up leaves the owner a good link. */
const linksPerRecipient: Limit = { name: 'mail', free: 3, firstWait: 5 * MINUTE, longestWait: HOUR, window: DAY };
const linksPerNetwork: Limit = {
  name: 'mail-network',
  free: 100,
  firstWait: MINUTE,
  longestWait: 15 * MINUTE,
  window: HOUR,
};
/** Counted apart, so that asking for links cannot silence a warning. */
const noticesPerRecipient: Limit = { ...linksPerRecipient, name: 'notice', free: 10 };

/**
 * Runs `send` unless this address, or the network that asks, has had its share of mail. Returns the milliseconds to
 * wait, or 0. It counts the same whether or not `send` finds an account, so the limit tells nothing about who has one.
 */
export function withMailAllowance(
  deps: RuleDeps,
  { kind, to, address }: { kind: LinkPurpose; to: string; address: string },
  send: (deps: RuleDeps) => Promise<void>,
): Promise<number> {
  return ifAllowed(deps, [linkCounterOf(kind, to), { limit: linksPerNetwork, subject: networkOf(address) }], send);
}

function linkCounterOf(kind: LinkPurpose, to: string): Counter {
  return { limit: linksPerRecipient, subject: `${kind} ${kind === 'reset' ? emailKeyOf(to) : mailboxOf(to)}` };
}

function inboxCounterOf(email: string): Counter {
  return { limit: linksPerRecipient, subject: `unconfirmed-reset ${mailboxOf(email)}` };
}

/** All that can hold up a link that the owner of this address asks for. */
export function linkCountersOf(email: string): Counter[] {
  return [linkCounterOf('reset', email), linkCounterOf('address', email), inboxCounterOf(email)];
}

/**
 * Resets are counted for each exact address, since one for an address without an account sends nothing. Only accounts
 * that a stranger may have made share their inbox's allowance, and silently, or it would tell that they exist.
 */
export async function withResetAllowance(
  deps: RuleDeps,
  user: User,
  send: (deps: RuleDeps) => Promise<void>,
): Promise<void> {
  await (user.emailVerified ? send(deps) : ifAllowed(deps, [inboxCounterOf(user.email ?? '')], send));
}

/** An account, or an address that has none yet. */
export interface Reader {
  email: string | null;
  language?: string | null;
}

/**
 * Tells someone what happened to their account. Past the limit it is dropped: they have been told ten times today. The
 * account's language comes first, since an intruder could pick one that its owner cannot read.
 */
export async function sendWarning(deps: RuleDeps, { email, language }: Reader, letter: Letter): Promise<void> {
  if (email === null) return;
  const counter = { limit: noticesPerRecipient, subject: `${letter.kind} ${emailKeyOf(email)}` };
  await ifAllowed(deps, [counter], (allowed) => queue(allowed, email, letter, [language, strongestOf(deps.wishes)]));
}

/** Each address once, and in one order, since each mail locks its allowance. */
export async function warnEach(deps: RuleDeps, readers: Reader[], letter: Letter): Promise<void> {
  const byAddress = new Map(readers.map((reader) => [reader.email, reader]));
  for (const email of [...byAddress.keys()].sort()) await sendWarning(deps, byAddress.get(email) as Reader, letter);
}

export async function sendMail(deps: RuleDeps, { email, language }: Reader, letter: Letter): Promise<void> {
  const { chosen, asked, accepted } = deps.wishes ?? {};
  if (email !== null) await queue(deps, email, letter, [chosen, asked, language, accepted]);
}

async function queue(deps: RuleDeps, to: string, letter: Letter, wishes: (string | null | undefined)[]): Promise<void> {
  await queueMail(deps, { to, letter, wishes: wishes.flatMap((tag) => tag ?? []) });
  deps.wakeMailer();
}

/** `pat+1@` and `pat+2@` fill one inbox, so they share an allowance. The plain address keeps one of its own. */
function mailboxOf(email: string): string {
  return emailKeyOf(email).replace(/\+[^@]*@/, '+@');
}
