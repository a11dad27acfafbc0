import { inTransaction } from '../../access/deps.js';
import { isNamedKey } from '../accounts.js';
import type { OperatorDeps } from '../deps.js';
import { type ListedProvider, listProviders } from '../doors/providers.js';
import { ForbiddenError } from '../refusals.js';

/**
 * Runs `save`, and undoes it if a named key gave an issuer the say over account ids that it did not have. Such a
 * provider can sign in as anyone, admins too.
 */
export function sparingAccounts(
  outer: OperatorDeps,
  save: (deps: OperatorDeps) => Promise<ListedProvider>,
): Promise<ListedProvider> {
  if (!isNamedKey(outer)) return save(outer);
  return inTransaction(outer, async (deps) => {
    await deps.store.lock('providers');
    const before = await listProviders(deps);
    const saved = await save(deps);
    const { issuer, accountIdClaim } = saved;
    if (accountIdClaim && !before.some((each) => each.issuer === issuer && each.accountIdClaim === accountIdClaim))
      throw new ForbiddenError(
        'A provider with accountIdClaim can open any account, so a named key cannot set that, or its issuer. Use FOYER_ADMIN_KEY.',
      );
    return saved;
  });
}
