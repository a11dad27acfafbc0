import { audit } from '../access/audit.js';
import type { AccountDeps } from '../accounts/deps.js';
import type { AppDeps } from '../apps/deps.js';

export type OperatorDeps = AccountDeps & AppDeps;

/** Notes in the audit record what the operator changed. `action` starts with the name of the command that does it. */
export function auditOperator(
  deps: Pick<OperatorDeps, 'store' | 'clock'>,
  action: string,
  userId?: string,
): Promise<void> {
  return audit(deps, 'operator-command', { userId, subject: action });
}
