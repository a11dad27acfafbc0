import type { Command } from 'commander';
import { groupsIn } from '../../accounts/groups.js';
import { handleOf, hasPassword } from '../../accounts/own-login.js';
import { BadFieldError } from '../../operator/refusals.js';
import * as operator from '../../operator/users.js';
import { SetupError } from '../../platform/setup-error.js';
import { publicUrlOf } from '../../server/settings/settings.js';
import type { SettingName } from '../../server/settings/table.js';
import type { User } from '../../store/accounts/users.js';
import { type CommandDeps, onInstallation } from '../installation.js';
import { confirm, isoTime, JSON_FLAG, type ListOptions, printList, readPassword, say, YES_FLAG } from '../terminal.js';
import { addAllowAdminCommand } from './users-admins.js';
import { addUserTransferCommands } from './users-transfer.js';
import { addUserUpdateCommand } from './users-update.js';

const STDIN_FLAG = [
  '--password-stdin',
  'read the password from standard input; otherwise one is made and printed',
] as const;

interface Options {
  passwordStdin?: boolean;
  revoke?: boolean;
  yes?: boolean;
}

export function addUsersCommand(program: Command): void {
  const users = program.command('users').description('work with accounts');
  const withUser = (
    command: Command,
    work: (deps: CommandDeps, user: User, options: Options, given: string) => Promise<string>,
    ...more: SettingName[]
  ): void =>
    onInstallation<Options>(
      command.argument('<email>', 'their address, or their account id'),
      async (deps, [email = ''], options) =>
        say(await work(deps, await operator.requireUser(deps, email), options, email)),
      ...more,
    );

  onInstallation(
    users
      .command('list')
      .description('list accounts')
      .option('--search <text>', 'only addresses that hold this')
      .option(...JSON_FLAG),
    list,
  );
  const add = users.command('add <email>').description('create an account, with its address taken as confirmed');
  onInstallation(
    add
      .requiredOption('--name <name>', "the user's name")
      .option('--postal-code <code>', 'their postal code')
      .option(...STDIN_FLAG),
    addUser,
    'passwordMinLength',
  );
  withUser(users.command('disable').description('refuse their sign-ins and tokens, and sign them out'), disable);
  withUser(users.command('enable').description('undo disable; their tokens work again'), enable);
  withUser(
    users
      .command('reset-password')
      .description('set a new password, and sign them out')
      .option(...STDIN_FLAG),
    resetPassword,
    'passwordMinLength',
  );
  withUser(
    users.command('reset-second-factor').description('remove their authenticator app and passkeys, and sign them out'),
    resetFactors,
  );
  withUser(
    users
      .command('delete')
      .description('delete an account for good')
      .option(...YES_FLAG),
    remove,
  );
  withUser(
    users
      .command('allow-console')
      .description('let a user set up a company in the App Console')
      .option('--revoke', 'take it back; their companies stay theirs'),
    allowConsole,
  );
  withUser(
    users.command('sign-in-link').description('print a link that signs them in once, within 15 minutes'),
    signInLink,
    'publicUrl',
    'host',
    'port',
  );
  addAllowAdminCommand(users);
  addUserUpdateCommand(users);
  addUserTransferCommands(users);
}

function list(deps: CommandDeps, _args: string[], options: ListOptions & { search?: string }): Promise<void> {
  async function* rows(): AsyncGenerator<Record<string, string | string[] | boolean | null>[]> {
    for await (const page of operator.listUsers(deps, options.search)) {
      yield page.map(({ email, name, accountId, emailVerified, disabled, createdAt, username, claims, adminRole }) => ({
        email,
        name,
        accountId,
        emailVerified,
        disabled,
        createdAt: isoTime(createdAt),
        username,
        groups: groupsIn(claims),
        role: adminRole,
      }));
    }
  }
  return printList(rows(), options);
}

/** Never a flag's value, which would show in `ps` and in the shell's history. */
async function givenPassword({ passwordStdin }: Options): Promise<string | undefined> {
  return passwordStdin ? readPassword('Password: ') : undefined;
}

function told(madePassword: string | undefined): string {
  return madePassword ? ` The password is ${madePassword}` : '';
}

const fieldNames: Record<string, string> = {
  email: 'The address',
  name: '--name',
  postalCode: '--postal-code',
  password: 'That password',
};

function nameTheField(error: unknown): never {
  throw error instanceof BadFieldError
    ? new SetupError(`${fieldNames[error.field]} cannot be used. ${error.remedy}`)
    : error;
}

async function addUser(
  deps: CommandDeps,
  [email = '']: string[],
  options: Options & { name: string; postalCode?: string },
): Promise<void> {
  const account = { email, name: options.name, postalCode: options.postalCode, password: await givenPassword(options) };
  const { user, madePassword } = await operator.addUser(deps, account).catch(nameTheField);
  say(`Added ${handleOf(user)}.${told(madePassword)}`);
}

async function disable(deps: CommandDeps, user: User): Promise<string> {
  await operator.disableUser(deps, user);
  return `${handleOf(user)} is disabled.`;
}

async function enable(deps: CommandDeps, user: User): Promise<string> {
  await operator.enableUser(deps, user);
  return `${handleOf(user)} is enabled.`;
}

async function resetPassword(deps: CommandDeps, user: User, options: Options): Promise<string> {
  const { removedApps, madePassword } = await operator
    .resetUsersPassword(deps, user, await givenPassword(options))
    .catch(nameTheField);
  const apps = removedApps > 0 ? ' Their address was never confirmed, so their connected apps are removed.' : '';
  return `${handleOf(user)} is reset and signed out.${apps}${told(madePassword)}`;
}

async function resetFactors(deps: CommandDeps, user: User): Promise<string> {
  const issuers = await operator.resetUsersFactors(deps, user);
  const others = issuers.length > 0 ? ` ${issuers.join(' and ')} can still open the account, by its id.` : '';
  return `${handleOf(user)} ${hasPassword(user) ? 'now signs in with the password alone' : 'is no longer asked for a code'}.${others}`;
}

async function remove(deps: CommandDeps, user: User, options: Options): Promise<string> {
  await confirm(`This deletes ${handleOf(user)} for good, and ends all their tokens.`, options);
  await operator.deleteUser(deps, user);
  return `${handleOf(user)} is deleted.`;
}

async function allowConsole(deps: CommandDeps, user: User, { revoke }: Options, given: string): Promise<string> {
  await operator.setConsoleAllowed(deps, user, !revoke, operator.namedBy(user, given));
  return `${handleOf(user)} ${revoke ? 'may no longer' : 'may now'} use the App Console.`;
}

/** Alone on its line, for a script to pass on. */
async function signInLink(deps: CommandDeps, user: User): Promise<string> {
  return `${publicUrlOf(deps.settings)}/ap/link?token=${await operator.createSignInLink(deps, user)}`;
}
