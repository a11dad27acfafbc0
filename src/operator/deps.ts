import { audit } from '../access/audit.js';
import type { AccountDeps } from '../accounts/deps.js';
import type { AppDeps } from '../apps/deps.js';

export interface OperatorDeps extends AccountDeps, AppDeps {
  /** Set when the door is the admin API, and not a command. */
  caller?: { address: string };
}

/** Notes in the audit record what the operator changed. `action` starts with the name of the command that does it. */
export function auditOperator(
  deps: Pick<OperatorDeps, 'store' | 'clock' | 'caller'>,
  action: string,
  userId?: string,
): Promise<void> {
  return audit(deps, deps.caller ? 'admin-call' : 'operator-command', {
    userId,
    subject: action,
    address: deps.caller?.address,
  });
}
