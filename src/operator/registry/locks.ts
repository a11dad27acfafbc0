import { inTransaction } from '../../access/deps.js';
import { hasControlCharacter } from '../../platform/typed-text.js';
import type { Application } from '../../store/apps/applications.js';
import type { OperatorDeps } from '../deps.js';
import { NotFoundError } from '../refusals.js';

/**
 * Applications, APIs, scopes and clients name one another, so the operator's changes of them take turns. This lock
 * comes before a company's.
 */
export function changeRegistry<Deps extends OperatorDeps, Result>(
  outer: Deps,
  work: (deps: Deps) => Promise<Result>,
): Promise<Result> {
  return inTransaction(outer, async (deps) => {
    await deps.store.lock('registry');
    return work(deps);
  });
}

/** Gives `work` the application as it is once it and its company are locked, which keeps other doors out meanwhile. */
export function changeApplication<Deps extends OperatorDeps, Result>(
  outer: Deps,
  { id, companyId }: Pick<Application, 'id' | 'companyId'>,
  work: (deps: Deps, current: Application) => Promise<Result>,
): Promise<Result> {
  return changeRegistry(outer, async (deps) => {
    await deps.store.companies.lock(companyId);
    await deps.store.applications.lock(id);
    return work(deps, await requireApplicationById(deps, id));
  });
}

/** Takes any text that a caller sent. */
export async function findApplication({ store }: OperatorDeps, id: string): Promise<Application | undefined> {
  return hasControlCharacter(id) ? undefined : store.applications.find(id);
}

export async function requireApplicationById(deps: OperatorDeps, id: string): Promise<Application> {
  const application = await findApplication(deps, id);
  if (!application) throw new NotFoundError('No application has this id.');
  return application;
}
