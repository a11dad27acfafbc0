// Who may use the operator's pages, and what those who do may not do to one another.

import { inTransaction } from '../access/deps.js';
import type { User } from '../store/accounts/users.js';
import type { AdminRole } from '../store/tables.js';
import { auditOperator, type OperatorDeps } from './deps.js';
import { ConflictError, ForbiddenError, NotFoundError } from './refusals.js';

export { type AdminRole, adminRoles } from '../store/tables.js';

export function listAdmins({ store }: OperatorDeps): Promise<User[]> {
  return store.users.admins();
}

/** Null takes the role away, which counts from their next request. */
export function setAdminRole(outer: OperatorDeps, user: User, adminRole: AdminRole | null): Promise<void> {
  return inTransaction(outer, async (deps) => {
    const { caller } = deps;
    if (caller && caller.admin?.adminRole !== 'admin')
      throw new ForbiddenError('Only an admin can give or take a role.');
    await checkPagesCaller(deps, user);
    if (adminRole !== 'admin') await keepAnAdmin(deps, user);
    if (!(await deps.store.users.lock(user.id))) throw new NotFoundError('This account has been deleted.');
    await deps.store.users.update(user.id, { adminRole });
    await auditOperator(deps, `users allow-admin ${adminRole ? `--role ${adminRole}` : '--revoke'}`, user.id);
  });
}

/**
 * First in the transaction of what a page does to `target`. Roles change one at a time, so a form that was under way
 * when its sender lost theirs does nothing, and support cannot reach someone who has just been given one.
 */
export async function checkPagesCaller({ store, caller }: OperatorDeps, target?: User): Promise<void> {
  if (!caller?.admin) return;
  await store.lock('admins');
  const admins = await store.users.admins();
  const { id, adminRole, accessGeneration } = caller.admin;
  const now = admins.find((admin) => admin.id === id);
  if (now?.adminRole !== adminRole || now.accessGeneration !== accessGeneration)
    throw new ForbiddenError('Your access changed while this was under way, so it was not done.');
  if (adminRole !== 'admin' && admins.some((admin) => admin.id === target?.id))
    throw new ForbiddenError('Support cannot change the account of an admin or of support. Ask an admin.');
}

/** Inside a transaction, before the account is locked. */
export async function isLastAdmin({ store }: OperatorDeps, user: User): Promise<boolean> {
  await store.lock('admins');
  const active = (await store.users.admins()).filter(({ adminRole, disabled }) => adminRole === 'admin' && !disabled);
  return active.length === 1 && active[0]?.id === user.id;
}

/** A command or a key may remove the last admin, since a command can make the next one. A page may not. */
export async function keepAnAdmin(deps: OperatorDeps, leaving: User): Promise<void> {
  if (deps.caller?.admin && (await isLastAdmin(deps, leaving)))
    throw new ConflictError('This is the last admin. Make someone else an admin first.');
}
