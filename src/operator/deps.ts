import { audit } from '../access/audit.js';
import type { AccountDeps } from '../accounts/deps.js';
import type { AppDeps } from '../apps/deps.js';
import type { User } from '../store/accounts/users.js';

/** Who acts, where the door is not a command. */
export interface Caller {
  door: 'api' | 'page';
  address: string;
  /** For the audit record: `key:NAME`, or `id:` and an admin's account id. FOYER_ADMIN_KEY has none. */
  name?: string;
  /** Set on a page. */
  admin?: User;
}

export interface OperatorDeps extends AccountDeps, AppDeps {
  caller?: Caller;
}

const events = { api: 'admin-call', page: 'admin-page' } as const;

/** Notes in the audit record what the operator changed. `action` starts with the name of the command that does it. */
export function auditOperator(
  deps: Pick<OperatorDeps, 'store' | 'clock' | 'caller'>,
  action: string,
  userId?: string,
): Promise<void> {
  const { caller } = deps;
  return audit(deps, caller ? events[caller.door] : 'operator-command', {
    userId,
    subject: action,
    address: caller?.address,
    actor: caller?.name,
  });
}
