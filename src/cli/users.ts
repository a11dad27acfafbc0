import type { Command } from 'commander';
import { emailKeyOf } from '../accounts/profile-fields.js';
import { SetupError } from '../platform/setup-error.js';
import type { User } from '../store/users.js';
import { addInstallationFlags, type CommandDeps, withInstallation } from './installation.js';

export function addUsersCommand(program: Command): void {
  const users = program.command('users').description('work with accounts');
  const allowConsole = users
    .command('allow-console <email>')
    .description('let a user set up a company in the App Console')
    .option('--revoke', 'take it back; their companies stay theirs');
  addInstallationFlags(allowConsole).action((email: string, { revoke, ...flags }) =>
    withInstallation(flags, async (deps) => {
      const user = await userByEmail(deps, email);
      await deps.store.users.update(user.id, { consoleAllowed: !revoke });
      const warning =
        user.emailVerified || revoke ? '' : ' Their address is not confirmed, so make sure that the account is theirs.';
      process.stdout.write(`${user.email} ${revoke ? 'may no longer' : 'may now'} use the App Console.${warning}\n`);
    }),
  );
}

async function userByEmail(deps: CommandDeps, email: string): Promise<User> {
  const user = await deps.store.users.findByEmail(emailKeyOf(email));
  if (!user) throw new SetupError(`No user has the address "${email}". They need to create an account first.`);
  return user;
}
