import { DAY, HOUR, MINUTE } from '../platform/clock.js';
import { randomSecret } from '../platform/random.js';
import type { StoredLink } from '../store/access/links.js';
import type { NewUser, User } from '../store/accounts/users.js';
import type { RuleDeps } from './deps.js';
import { withAccess } from './generation.js';

/** Where the person was headed when the link was mailed. Only the pages know what is in it. */
export type Errand = object;

export type SignUpDetails = NewUser & { email: string; emailKey: string; passwordHash: string };

interface LinkContents {
  reset: { errand: Errand };
  /** Confirms the account's address, or with another `email` moves the account to it. */
  address: { email: string; errand: Errand };
  /** An account that does not exist until its address is confirmed. `browser` names the one that filled in the form. */
  signUp: { details: SignUpDetails; browser: string; remembered: boolean; errand: Errand };
  /** The operator's way in, which a command prints. */
  signIn: { errand?: undefined };
  /** It belongs to the member who invites. */
  invitation: { companyId: string; emailKey: string; errand?: undefined };
}

export type LinkPurpose = keyof LinkContents;
export type MailedLink<Purpose extends LinkPurpose> = LinkContents[Purpose] & {
  tokenHash: string;
  userId: Purpose extends 'signUp' ? undefined : string;
};

const lives: Record<LinkPurpose, number> = {
  reset: HOUR,
  address: DAY,
  signUp: DAY,
  signIn: 15 * MINUTE,
  invitation: 7 * DAY,
};

function hashOf(deps: RuleDeps, purpose: LinkPurpose, token: string): string {
  return deps.keys.lookupHash(`link ${purpose}`, token);
}

/**
 * Returns the token to mail. Earlier links stay good, so a stranger who asks for more spoils none. All end with their
 * owner's access.
 */
export async function createLink<Purpose extends LinkPurpose>(
  outer: RuleDeps,
  purpose: Purpose,
  owner: Purpose extends 'signUp' ? undefined : User,
  contents: LinkContents[Purpose],
): Promise<string> {
  const token = randomSecret();
  const tokenHash = hashOf(outer, purpose, token);
  const link = {
    tokenHash,
    userId: owner?.id ?? null,
    sealed: outer.keys.seal(`link ${tokenHash}`, JSON.stringify({ ...contents, userId: owner?.id })),
    expiresAt: outer.clock.now() + lives[purpose],
  };
  await (owner ? withAccess(outer, owner, (deps) => deps.store.links.add(link)) : outer.store.links.add(link));
  return token;
}

/** Only reads, since mail scanners open links before their owners do. */
export async function findLink<Purpose extends LinkPurpose>(
  deps: RuleDeps,
  purpose: Purpose,
  token: string,
): Promise<MailedLink<Purpose> | undefined> {
  const tokenHash = hashOf(deps, purpose, token);
  const sealed = await deps.store.links.findLive(tokenHash, deps.clock.now());
  return sealed ? unsealed(deps, { tokenHash, sealed }) : undefined;
}

/** All that these users own, whatever their purpose. */
export async function linksOf(
  deps: RuleDeps,
  owners: User[],
): Promise<(MailedLink<'reset' | 'address'> | MailedLink<'invitation'>)[]> {
  return (await deps.store.links.allOf(owners.map(({ id }) => id))).map((link) => unsealed<'invitation'>(deps, link));
}

function unsealed<Purpose extends LinkPurpose>(
  deps: RuleDeps,
  { tokenHash, sealed }: Pick<StoredLink, 'tokenHash' | 'sealed'>,
): MailedLink<Purpose> {
  return { ...JSON.parse(deps.keys.unseal(`link ${tokenHash}`, sealed)), tokenHash };
}
