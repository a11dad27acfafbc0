import { hasAuthenticator } from '../accounts/factors/authenticator.js';
import { DAY } from '../platform/clock.js';
import type { User } from '../store/accounts/users.js';
import type { OAuthDeps } from './deps.js';
import { userIdFor } from './user-id.js';

const iso = (time: number): string => new Date(time).toISOString();
const dateOf = (day: number | null): string | undefined => (day ? iso(day * DAY).slice(0, 10) : undefined);

/** All that is kept about a user, for them to download. It holds nothing that lets anyone in. */
export async function personalDataOf(deps: OAuthDeps, user: User): Promise<object> {
  const { authorizations, sessions, companies } = deps.store;
  return {
    account: {
      id: user.id,
      accountId: user.accountId === user.id ? undefined : user.accountId,
      claims: Object.keys(user.claims).length > 0 ? user.claims : undefined,
      name: user.name,
      username: user.username ?? undefined,
      ...user.extraProfile,
      email: user.email,
      emailVerified: user.emailVerified,
      postalCode: user.postalCode,
      language: user.language ?? undefined,
      termsAcceptedAt: user.termsAcceptedAt === null ? undefined : iso(user.termsAcceptedAt),
      createdAt: iso(user.createdAt),
    },
    connectedApps: (await authorizations.allOf(user.id)).map(
      ({ application, scopes, since, authorizationId, usedDay }) => ({
        name: application.name,
        company: application.companyName,
        knowsYouAs: userIdFor(deps, { userId: user.id, companyId: application.companyId }),
        scopes,
        since: iso(since),
        lastUsedOn: dateOf(deps.activity.lastUse.dayOf(authorizationId, usedDay)),
      }),
    ),
    browsers: (await sessions.allLiveOf(user.id, deps.clock.now())).map(
      ({ userAgent, address, signedInAt, expiresAt }) => ({
        userAgent,
        address,
        signedInAt: iso(signedInAt),
        expiresAt: iso(expiresAt),
      }),
    ),
    passkeys: (await deps.store.passkeys.allOf(user.id)).map(({ name, createdAt }) => ({
      name,
      createdAt: iso(createdAt),
    })),
    linkedAccounts: (await deps.store.identities.allOf(user.id)).map(({ issuer, subject, createdAt }) => ({
      issuer,
      subject,
      since: iso(createdAt),
    })),
    hasAuthenticatorApp: await hasAuthenticator(deps, user),
    companies: (await companies.allOf(user.id)).map(({ name }) => name),
  };
}
