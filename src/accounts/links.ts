import { DAY, HOUR } from '../platform/clock.js';
import { randomSecret } from '../platform/random.js';
import type { UserDetails } from '../store/users.js';
import type { AccountDeps } from './deps.js';

/** Where the person was headed when the link was mailed. Only the pages know what is in it. */
export type Errand = object;

interface LinkContents {
  reset: { userId: string; errand: Errand };
  /** Confirms the account's address, or with another `email` moves the account to it. */
  address: { userId: string; email: string; errand: Errand };
  /** An account that does not exist until its address is confirmed. `browser` names the one that filled in the form. */
  signUp: { userId?: undefined; details: UserDetails; browser: string; remembered: boolean; errand: Errand };
  /** `userId` is the member who invites. */
  invitation: { userId: string; companyId: string; emailKey: string; errand?: undefined };
}

export type LinkPurpose = keyof LinkContents;
export type MailedLink<Purpose extends LinkPurpose> = LinkContents[Purpose] & { tokenHash: string };

const lives: Record<LinkPurpose, number> = { reset: HOUR, address: DAY, signUp: DAY, invitation: 7 * DAY };

function hashOf(deps: AccountDeps, purpose: LinkPurpose, token: string): string {
  return deps.keys.lookupHash(`link ${purpose}`, token);
}

/** Returns the token to mail. Earlier links stay good, so a stranger who asks for more spoils none. */
export async function createLink<Purpose extends LinkPurpose>(
  deps: AccountDeps,
  purpose: Purpose,
  contents: LinkContents[Purpose],
): Promise<string> {
  const token = randomSecret();
  const tokenHash = hashOf(deps, purpose, token);
  const sealed = deps.keys.seal(`link ${tokenHash}`, JSON.stringify(contents));
  await deps.store.links.add({
    tokenHash,
    userId: contents.userId ?? null,
    sealed,
    expiresAt: deps.clock.now() + lives[purpose],
  });
  return token;
}

/** Only reads, since mail scanners open links before their owners do. */
export async function findLink<Purpose extends LinkPurpose>(
  deps: AccountDeps,
  purpose: Purpose,
  token: string,
): Promise<MailedLink<Purpose> | undefined> {
  const tokenHash = hashOf(deps, purpose, token);
  const sealed = await deps.store.links.findLive(tokenHash, deps.clock.now());
  return sealed
    ? { ...(JSON.parse(deps.keys.unseal(`link ${tokenHash}`, sealed)) as LinkContents[Purpose]), tokenHash }
    : undefined;
}
