import { inTransaction, type RuleDeps } from '../access/deps.js';
import { disconnectSomeUsersOf } from '../access/disconnecting.js';
import { inSteps } from '../platform/in-steps.js';
import type { Application } from '../store/apps/applications.js';

// An application with many users is suspended at once, and then loses them in steps. If the process ends meanwhile,
// the sweep goes on with it.

/** Inside the transaction that has checked who asks. One with few users is gone after this. */
export async function beginDeleting(deps: RuleDeps, application: Application): Promise<void> {
  const { applications } = deps.store;
  if (await applications.isBeingDeleted(application.id)) return;
  if (await disconnectSomeUsersOf(deps, application.id))
    await applications.markForDeletion(application.id, deps.clock.now());
  else await remove(deps, application);
}

/** Outside any transaction. */
export function finishDeleting(outer: RuleDeps, id: string, isStopped?: () => boolean): Promise<void> {
  const step = async (deps: RuleDeps): Promise<boolean> => {
    const { applications, lock } = deps.store;
    // Or a request and the sweep would both tell of the same users.
    await lock(`deleting ${id}`);
    const application = (await applications.isBeingDeleted(id)) && (await applications.find(id));
    if (!application) return false;
    if (await disconnectSomeUsersOf(deps, id)) return true;
    if (application.selfRegistered) await lock('registrations');
    await remove(deps, application);
    return false;
  };
  return inSteps(() => inTransaction(outer, step), isStopped);
}

function remove({ store }: RuleDeps, { id, selfRegistered }: Application): Promise<void> {
  return selfRegistered ? store.registrations.remove([id]) : store.applications.remove(id);
}
