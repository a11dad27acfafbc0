import { companiesOf } from '../apps/companies/companies.js';
import type { OAuthDeps } from '../oauth/deps.js';
import { accountFields, readAccountField } from '../operator/account-fields.js';
import { type AccountChanges, updateAccount } from '../operator/accounts.js';
import type { OperatorDeps } from '../operator/deps.js';
import { removeCompanyMember } from '../operator/registry/companies.js';
import { actOnAnyEndpoint, endpointsOf } from '../operator/registry/notices.js';
import { deleteUser as deleteAnyUser } from '../operator/users.js';
import { SetupError } from '../platform/setup-error.js';
import type { Session } from '../store/accounts/sessions.js';
import type { User } from '../store/accounts/users.js';
import { clientOf } from './acting.js';
import type { Input } from './inputs.js';

// What the operator would do to an account, so that an app can be tested on the notice that follows.

const checks = { name: 'name', newEmail: 'email', postalCode: 'postalCode' } as const;

export async function updateUser(deps: OperatorDeps, { user }: Session, input: Input<'updateUser'>): Promise<void> {
  const changes: AccountChanges = {};
  for (const [given, field] of Object.entries(checks)) {
    const typed = input[given as keyof typeof checks];
    if (typed === undefined) continue;
    changes[field] = readAccountField(field, typed);
    if (changes[field] === undefined) throw new SetupError(`${given}: ${accountFields[field].remedy}`);
  }
  if (Object.keys(changes).length === 0) throw new SetupError('Give name, newEmail or postalCode.');
  await updateAccount(deps, user, changes);
}

/** A seed's user is often its company's only member, which would stop a real deletion. */
export async function deleteUser(deps: OperatorDeps, user: User): Promise<void> {
  for (const { id } of await companiesOf(deps, user)) await removeCompanyMember(deps, id, user.accountId);
  await deleteAnyUser(deps, user);
}

export async function sendTestNotice(
  deps: OperatorDeps & OAuthDeps,
  { clientId }: Input<'sendTestNotice'>,
): Promise<void> {
  const { application } = await clientOf(deps, clientId);
  const endpoint = (await endpointsOf(deps, [application])).get(application.id);
  if (!endpoint)
    throw new SetupError(`${application.name} has no notice URL. Give it notices: { url, secret } in the seed.`);
  if ((await actOnAnyEndpoint(deps, endpoint.id, 'test')) > 0)
    throw new SetupError('That is too many test notices in an hour. Move the clock on.');
}
