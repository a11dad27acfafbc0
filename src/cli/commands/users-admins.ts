import type { Command } from 'commander';
import { handleOf } from '../../accounts/own-login.js';
import { type AdminRole, adminRoles, setAdminRole } from '../../operator/admins.js';
import { namedBy, requireKnownOwner, requireUser } from '../../operator/users.js';
import { type CommandDeps, onInstallation } from '../installation.js';
import { choiceOption, say } from '../terminal.js';

export function addAllowAdminCommand(users: Command): void {
  const role = choiceOption(
    '--role <role>',
    'support sees and helps users, but changes no apps, settings or admins',
    adminRoles,
  );
  onInstallation(
    users
      .command('allow-admin')
      .description("let a user into the operator's pages at /admin")
      .argument('<email>', 'their address, or their account id')
      .addOption(role.default('admin'))
      .option('--revoke', 'take it back'),
    allowAdmin,
  );
}

async function allowAdmin(
  deps: CommandDeps,
  [given = '']: string[],
  { role, revoke }: { role: AdminRole; revoke?: boolean },
): Promise<void> {
  const user = await requireUser(deps, given);
  if (!revoke) requireKnownOwner(user, namedBy(user, given));
  await setAdminRole(deps, user, revoke ? null : role);
  say(
    revoke
      ? `${handleOf(user)} may no longer open /admin.`
      : `${handleOf(user)} may now open /admin, as ${role === 'admin' ? 'an admin' : 'support'}. Unless the public URL is on loopback, they must sign in with a passkey or a second factor.`,
  );
}
