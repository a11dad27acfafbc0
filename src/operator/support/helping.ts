// What it takes to see why someone cannot get in, and to mend it.

import { createLink } from '../../access/links.js';
import { sendMail } from '../../access/mailing.js';
import { ifAllowed, type Limit } from '../../access/throttle.js';
import { mustVerifyFirst } from '../../accounts/addresses.js';
import { hasAuthenticator, recoveryCodesOf } from '../../accounts/factors/authenticator.js';
import { passkeysOf } from '../../accounts/factors/passkeys.js';
import { providersOf } from '../../accounts/outside/providers.js';
import { hasOwnLogin } from '../../accounts/own-login.js';
import { sessionsOf } from '../../accounts/sign-in/sessions.js';
import { liftWaits, type Wait, waitsOf } from '../../accounts/sign-in/waits.js';
import { companiesOf } from '../../apps/companies/companies.js';
import { DAY, MINUTE } from '../../platform/clock.js';
import type { LinkedIdentity } from '../../store/accounts/identities.js';
import type { Passkey } from '../../store/accounts/passkeys.js';
import type { Session } from '../../store/accounts/sessions.js';
import type { User } from '../../store/accounts/users.js';
import type { Company } from '../../store/apps/companies.js';
import { appsOfUser } from '../accounts.js';
import { type NamedEvent, withNames } from '../audit-record.js';
import type { OperatorDeps } from '../deps.js';
import { ConflictError, NotFoundError } from '../refusals.js';
import { change } from '../users.js';

const RECENT_EVENTS = 15;
/** Apart from what the user asks for, so that someone who has used that up cannot keep help away. */
const linksByOperator: Limit = {
  name: 'operator-link',
  free: 10,
  firstWait: 5 * MINUTE,
  longestWait: 60 * MINUTE,
  window: DAY,
};

export interface UserReport {
  user: User;
  /** What keeps them out for good, unlike a wait. */
  obstacles: ('disabled' | 'unconfirmed' | 'noWayIn')[];
  hasOwnLogin: boolean;
  passkeys: Passkey[];
  /** Undefined without an authenticator app. */
  recoveryCodesLeft: number | undefined;
  identities: (LinkedIdentity & { providerName: string | undefined })[];
  sessions: Session[];
  apps: Awaited<ReturnType<typeof appsOfUser>>;
  companies: Company[];
  waits: Wait[];
  events: NamedEvent[];
}

/** By Foyer's own id for the account, which is fit for any URL and is what its events carry. */
export async function requireUserById({ store }: OperatorDeps, id: string): Promise<User> {
  const user = await store.users.find(id);
  if (!user) throw new NotFoundError('No user has this id.');
  return user;
}

export async function reportOn(deps: OperatorDeps, user: User): Promise<UserReport> {
  const providers = await providersOf(deps);
  const identities = (await deps.store.identities.allOf(user.id)).map((identity) => ({
    ...identity,
    providerName: providers.find(({ issuer }) => issuer === identity.issuer)?.name,
  }));
  const hasWayIn =
    hasOwnLogin(deps, user) ||
    deps.accountPolicy.loginUrl !== undefined ||
    providers.some(({ accountIdClaim }) => accountIdClaim) ||
    identities.some(({ providerName }) => providerName);
  const obstacles = { disabled: user.disabled, unconfirmed: mustVerifyFirst(deps, user), noWayIn: !hasWayIn };
  return {
    user,
    obstacles: (Object.keys(obstacles) as UserReport['obstacles']).filter((name) => obstacles[name]),
    hasOwnLogin: hasOwnLogin(deps, user),
    passkeys: await passkeysOf(deps, user),
    recoveryCodesLeft: (await hasAuthenticator(deps, user)) ? (await recoveryCodesOf(deps, user)).left : undefined,
    identities,
    sessions: await sessionsOf(deps, user),
    apps: await appsOfUser(deps, user),
    companies: await companiesOf(deps, user),
    waits: await waitsOf(deps, user),
    events: await withNames(deps, await deps.store.audit.find({ userId: user.id, limit: RECENT_EVENTS })),
  };
}

export function liftUsersWaits(outer: OperatorDeps, user: User): Promise<void> {
  return change(outer, user, 'lift-waits', (deps) => liftWaits(deps, user));
}

/** The link goes to the account's own address, and using it confirms that too. */
export async function sendResetLink(outer: OperatorDeps, user: User): Promise<void> {
  if (!hasOwnLogin(outer, user)) throw new ConflictError('This account signs in elsewhere, and has no password here.');
  if (user.disabled) throw new ConflictError('This account is disabled. Enable it first.');
  await change(outer, user, 'send-reset-link', async (deps) => {
    const wait = await ifAllowed(deps, [{ limit: linksByOperator, subject: user.id }], async (allowed) => {
      const token = await createLink(allowed, 'reset', user, { errand: { page: '/account' } });
      await sendMail(allowed, user, { kind: 'resetPassword', token });
    });
    if (wait > 0)
      throw new ConflictError(
        `This address has been sent many links today. Try again in ${Math.ceil(wait / MINUTE)} min.`,
      );
  });
}
