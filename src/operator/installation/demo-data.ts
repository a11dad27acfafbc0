// Made-up users and figures, so that the demo's pages look as they would after some weeks of use.

import { audit } from '../../access/audit.js';
import { inTransaction } from '../../access/deps.js';
import { hashPassword } from '../../accounts/passwords/hash.js';
import { settleAttempt } from '../../accounts/sign-in/limits.js';
import { mayUseGrant } from '../../apps/client-kinds.js';
import { askForReview } from '../../apps/review/requests.js';
import { DAY, HOUR } from '../../platform/clock.js';
import { randomId, randomSecret } from '../../platform/random.js';
import { funnelMetricOf, funnelSteps } from '../../store/access/activity.js';
import { plainWordsOf } from '../../store/accounts/name-keys.js';
import type { User } from '../../store/accounts/users.js';
import type { Application } from '../../store/apps/applications.js';
import type { OperatorDeps } from '../deps.js';
import { disableUser } from '../users.js';

const GIVEN_NAMES = 'Amara Bruno Chloé Dmitri Elif Farid Greta Hiro Inés Jonas Kavya Liam Mei'.split(' ');
const SURNAMES = 'Adeyemi Björk Costa Dubois Eze Fischer García Haddad Ito Kowalski Nguyen'.split(' ');
const DAYS = 45;
const ADDRESS = '203.0.113.7';

/** Uneven, but the same at every start. */
function wobble(step: number): number {
  return 1 + 0.25 * Math.sin(step * 0.9) + 0.15 * Math.sin(step * 2.3);
}

export async function addDemoData(outer: OperatorDeps): Promise<void> {
  // Nobody knows it, so none of these accounts can be signed in to.
  const passwordHash = await hashPassword(randomSecret());
  await inTransaction(outer, async (deps) => {
    const applications = (await deps.store.applications.all()).reverse();
    const users = await addUsers(deps, passwordHash, applications);
    await addCounts(deps, applications);
    await connectVisitor(deps, applications);
    const [developer, lockedOut, disabled] = users.toReversed() as [User, User, User];
    await disableUser(deps, disabled);
    for (let left = 12; left > 0; left--) {
      const clock = { now: (): number => deps.clock.now() - (left - 1) * HOUR };
      await settleAttempt(
        { ...deps, clock },
        { userId: lockedOut.id, emailKey: lockedOut.emailKey ?? '', address: ADDRESS },
        false,
      );
    }
    const asking = applications.at(-1) as Application;
    await deps.store.companies.addMember(asking.companyId, developer.id);
    await askForReview(deps, { user: developer, address: ADDRESS }, asking, REQUEST);
  });
}

const REQUEST = {
  verification: true,
  scopes: ['orders:read'],
  reason: 'We would like to suggest music for what people have bought.',
};

async function addUsers(deps: OperatorDeps, passwordHash: string, applications: Application[]): Promise<User[]> {
  const { store } = deps;
  const count = GIVEN_NAMES.length * SURNAMES.length;
  const users: User[] = [];
  for (let index = 0; index < count; index++) {
    const name = `${GIVEN_NAMES[index % GIVEN_NAMES.length]} ${SURNAMES[index % SURNAMES.length]}`;
    const email = `${plainWordsOf(name).join('.')}@example.test`;
    const at = Math.round(deps.clock.now() - HOUR - DAYS * DAY * (1 - (index + 1) / count) ** 1.3 * wobble(index / 3));
    const details = { email, emailKey: email, name, postalCode: null, emailVerified: index % 9 > 0, passwordHash };
    const user = (await store.users.add(randomId(), details, at)) as User;
    const { id: applicationId } = applications[index % applications.length] as Application;
    await connect(deps, user.id, applicationId, at, Math.max(at, deps.clock.now() - (index % 6) * DAY));
    const then = { store, clock: { now: () => at } };
    await audit(then, 'signed-up', { userId: user.id, address: ADDRESS });
    await audit(then, 'app-connected', { userId: user.id, subject: applicationId });
    users.push(user);
  }
  return users;
}

async function connect(
  { store }: OperatorDeps,
  userId: string,
  applicationId: string,
  at: number,
  usedAt: number,
): Promise<void> {
  const scopes = ['profile', 'postal_code'];
  const id = await store.authorizations.extend({ id: randomId(), userId, applicationId, scopes, apis: [] }, at);
  await store.authorizations.setOptionalScopes(id, ['postal_code']);
  await store.authorizations.noteUse([id], Math.floor(usedAt / DAY));
}

/** Not to their own application, whose consent page they have yet to see. */
async function connectVisitor(deps: OperatorDeps, applications: Application[]): Promise<void> {
  const now = deps.clock.now();
  for (const { companyId } of applications)
    for (const member of await deps.store.companies.members(companyId)) {
      const others = applications.filter((other) => other.companyId !== companyId).slice(0, 2);
      for (const [rank, { id }] of others.entries())
        await connect(deps, member.id, id, now - (20 + 9 * rank) * DAY, now - (1 + 11 * rank) * DAY);
    }
}

/** For each sign-in. On TVs, many codes are shown that nobody types. */
const funnelShapes = { browser: [1.07, 0.88, 0.8, 0.79, 0.77], device: [0.62, 0.22, 0.2, 0.2, 0.19] };

async function addCounts({ store, clock }: OperatorDeps, applications: Application[]): Promise<void> {
  const today = Math.floor(clock.now() / DAY);
  for (const [rank, { id: applicationId }] of applications.entries()) {
    const funnel = (await store.clients.allOf(applicationId)).flatMap(({ ref, settings }) =>
      funnelShapes[mayUseGrant(settings, 'code') ? 'browser' : 'device'].map((share, index) => ({
        metric: funnelMetricOf(ref, funnelSteps[index] ?? 'asked'),
        share,
      })),
    );
    await store.activity.addCounts(
      Array.from({ length: DAYS }, (_, step) => {
        const signIns = ((20 + step) * wobble(step + rank)) / (rank + 1);
        const day = today - DAYS + step + 1;
        return Object.entries({
          signIns,
          newUsers: signIns / 25,
          consentsAllowed: signIns / 22,
          consentsDenied: signIns / 90,
          ...Object.fromEntries(funnel.map(({ metric, share }) => [metric, signIns * share])),
        }).map(([metric, count]) => ({
          applicationId,
          day,
          metric,
          count: Math.round(count),
          expiresAt: (day + DAYS) * DAY + DAY,
        }));
      }).flat(),
    );
  }
}
