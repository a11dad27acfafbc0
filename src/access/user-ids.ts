import type { Keyring } from '../platform/keyring.js';
import { Memo } from '../platform/memo.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
const LENGTH = 28;

const derived = new Memo<{ keys: Keyring; id: string }>(20_000);

/** The id under which one company knows a user, without its prefix. It must never change. */
export function bareUserIdFor(keys: Keyring, { userId, companyId }: { userId: string; companyId: string }): string {
  const owners = `${userId}:${companyId}`;
  const known = derived.get(owners);
  if (known?.keys === keys) return known.id;

  const digest = keys.userIdDigest(userId, companyId);
  for (let index = 0; index < LENGTH; index++)
    digest[index] = ALPHABET.charCodeAt((digest[index] as number) % ALPHABET.length);
  const id = digest.toString('latin1', 0, LENGTH);
  derived.keep(owners, { keys, id });
  return id;
}

const TYPED = new RegExp(`^[\\s"'“”]*(?:\\S*\\.)?([${ALPHABET}]{${LENGTH}})[\\s"'“”,]*$`);

/** Takes an id as it comes out of a log or a table: in either case, in quotes, with its prefix or without. */
export function bareUserIdIn(typed: string): string | undefined {
  return typed.length > 200 ? undefined : TYPED.exec(typed.toUpperCase())?.[1];
}
