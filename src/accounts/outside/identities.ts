import { audit } from '../../access/audit.js';
import { inTransaction } from '../../access/deps.js';
import { AccessEndedError, endAccess, withAccess } from '../../access/generation.js';
import { sendWarning } from '../../access/mailing.js';
import type { Identity } from '../../store/accounts/identities.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { Claims, User } from '../../store/accounts/users.js';
import { fitsClaimsLimit } from '../claims.js';
import type { AccountDeps, Provider } from '../deps.js';
import { hasOwnLogin, hasPassword } from '../own-login.js';
import { type AccountDetails, addAccount, applyDetails } from './details.js';
import { checkStillOffered, providersOf } from './providers.js';

/** What a provider has said of the person who signed in there. */
export interface Attestation {
  subject: string;
  accountId: string | undefined;
  details: Omit<AccountDetails, 'claims'>;
  /** Those of the claims to copy that it gave. */
  claims: Claims;
  signedInAt: number | undefined;
  amr: string[] | undefined;
}

export interface ProviderLink {
  provider: Provider;
  /** Undefined while it is not linked. */
  since: number | undefined;
  /** Whether it opens the account by its id, which no unlinking can end. */
  isFixed: boolean;
}

/** The account is found by issuer and subject, or at first by the operator's own id. An address plays no part. */
export function signInByIdentity(
  outer: AccountDeps,
  provider: Provider,
  said: Attestation,
): Promise<User | 'signUpClosed' | 'accountTaken'> {
  const identity: Identity = { issuer: provider.issuer, subject: said.subject };
  return inTransaction(outer, async (deps) => {
    const { users, identities } = deps.store;
    await deps.store.lock(lockNameOf(identity));
    await checkStillOffered(deps, provider);
    const userId = await identities.userIdOf(identity);
    let user = await (userId
      ? users.lock(userId)
      : said.accountId === undefined
        ? undefined
        : users.lockByAccountId(said.accountId));
    // An unlinking that held the account's lock has ended by now.
    if (userId && (await identities.userIdOf(identity)) !== userId) throw new AccessEndedError();
    if (!user && !deps.accountPolicy.signUpOpen) return 'signUpClosed';
    const wasThere = user !== undefined;
    if (!user) {
      user = await addAccount(deps, said.accountId, said.details);
      if (user) await audit(deps, 'signed-up', { userId: user.id, subject: provider.id });
    }
    if (!user || (user.id !== userId && !(await addIdentity(deps, user, identity, said)))) return 'accountTaken';
    if (wasThere && !userId && hasPassword(user)) await sendWarning(deps, user, { kind: 'providerLinked' });
    const claims = withCopiedClaims(user, provider, said.claims);
    return applyDetails(deps, user, hasPassword(user) ? { claims } : { ...said.details, claims });
  });
}

/** Taken before the account's own lock. */
function lockNameOf({ issuer, subject }: Identity): string {
  return `identity ${issuer} ${subject}`;
}

/** A claim that the provider no longer gives goes. So do all of them where they would not fit, rather than stay stale. */
function withCopiedClaims(user: User, provider: Provider, copied: Claims): Claims {
  const others = Object.fromEntries(Object.entries(user.claims).filter(([name]) => !provider.claims.includes(name)));
  const all = { ...user.claims, ...copied };
  const current = Object.fromEntries(
    Object.entries(all).filter(([name]) => Object.hasOwn(others, name) || Object.hasOwn(copied, name)),
  );
  return fitsClaimsLimit(current) ? current : others;
}

async function addIdentity(
  deps: AccountDeps,
  user: User,
  identity: Identity,
  { accountId }: Attestation,
): Promise<boolean> {
  const link = { ...identity, hasAccountId: accountId === user.accountId, createdAt: deps.clock.now() };
  if (!(await deps.store.identities.add(user.id, link))) return false;
  await audit(deps, 'provider-linked', { userId: user.id, subject: identity.issuer });
  return true;
}

/** False when the identity opens another account, or this one has another from that provider. */
export function linkIdentity(outer: AccountDeps, user: User, provider: Provider, said: Attestation): Promise<boolean> {
  const identity: Identity = { issuer: provider.issuer, subject: said.subject };
  return inTransaction(outer, async (locked) => {
    await locked.store.lock(lockNameOf(identity));
    await checkStillOffered(locked, provider);
    return withAccess(locked, user, async (deps) => {
      if ((await deps.store.identities.userIdOf(identity)) === user.id) return true;
      const named = said.accountId === undefined ? undefined : await deps.store.users.findByAccountId(said.accountId);
      if ((named && named.id !== user.id) || !(await addIdentity(deps, user, identity, said))) return false;
      await sendWarning(deps, user, { kind: 'providerLinked' });
      return true;
    });
  });
}

/** Every provider there is, with whether this user has linked it. */
export async function providerLinksOf(deps: AccountDeps, user: User): Promise<ProviderLink[]> {
  const providers = await providersOf(deps);
  if (providers.length === 0) return [];
  const linked = await deps.store.identities.allOf(user.id);
  return providers.map((provider) => {
    const link = linked.find(({ issuer }) => issuer === provider.issuer);
    return {
      provider,
      since: link?.createdAt,
      isFixed: link?.hasAccountId === true && provider.accountIdClaim !== undefined,
    };
  });
}

/** Says why not, where it cannot be done. The other browsers that it let in are signed out. */
export function unlinkProvider(
  outer: AccountDeps,
  { user, idHash }: Session,
  { issuer }: Provider,
): Promise<'lastWayIn' | 'fixed' | undefined> {
  return withAccess(outer, user, async (deps) => {
    const linked = (await providerLinksOf(deps, user)).filter(({ since }) => since !== undefined);
    const link = linked.find(({ provider }) => provider.issuer === issuer);
    if (!link) return undefined;
    if (linked.length === 1 && !hasOwnLogin(deps, user)) return 'lastWayIn';
    if (link.isFixed) return 'fixed';
    await endAccess(deps, user, (other) => other.idHash === idHash || other.credential !== issuer);
    await removeIdentity(deps, user, issuer);
    return undefined;
  });
}

/** The caller ends the access that it gave. */
export async function removeIdentity(deps: AccountDeps, user: User, issuer: string): Promise<void> {
  await deps.store.identities.remove(user.id, issuer);
  await audit(deps, 'provider-unlinked', { userId: user.id, subject: issuer });
  await sendWarning(deps, user, { kind: 'providerUnlinked' });
}
