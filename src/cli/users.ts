import { text as readAll } from 'node:stream/consumers';
import type { Command } from 'commander';
import { endAccess } from '../accounts/access.js';
import { deleteAccount } from '../accounts/account.js';
import { removeAuthenticator } from '../accounts/authenticator.js';
import { inTransaction } from '../accounts/deps.js';
import { findUserByEmail } from '../accounts/finding-users.js';
import { removePasskeys } from '../accounts/passkeys.js';
import { hashPassword } from '../accounts/password-hash.js';
import { checkNewPassword } from '../accounts/password-policy.js';
import { takeAccountBack } from '../accounts/passwords.js';
import { checkEmail, checkName, checkPostalCode, emailKeyOf } from '../accounts/profile-fields.js';
import { fields } from '../http/ui/text/common.js';
import { randomId } from '../platform/random.js';
import { SetupError } from '../platform/setup-error.js';
import type { SettingName } from '../server/settings.js';
import type { User } from '../store/users.js';
import { type CommandDeps, onInstallation } from './installation.js';
import { confirm, isoTime, JSON_FLAG, type ListOptions, printList, say, YES_FLAG } from './terminal.js';
import { addUserTransferCommands } from './users-transfer.js';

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
    work: (deps: CommandDeps, user: User, options: Options) => Promise<string>,
    ...more: SettingName[]
  ): void =>
    onInstallation<Options>(
      command.argument('<email>'),
      async (deps, [email = ''], options) => {
        const user = await userByEmail(deps, email);
        const outcome = await work(deps, user, options);
        // Said first: it may hold a password that is already in force.
        say(outcome);
        await deps.record({ userId: user.id, subject: options.revoke ? '--revoke' : undefined });
      },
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
  addUserTransferCommands(users);
}

export async function userByEmail(deps: CommandDeps, email: string): Promise<User> {
  const user = await findUserByEmail(deps, email);
  if (!user) throw new SetupError(`No user has the address "${email}". See "foyer users list".`);
  return user;
}

function list(deps: CommandDeps, _args: string[], options: ListOptions & { search?: string }): Promise<void> {
  async function* rows(): AsyncGenerator<Record<string, string | boolean>[]> {
    for await (const page of deps.store.users.pages(options.search?.trim().toLowerCase())) {
      yield page.map(({ email, name, accountId, emailVerified, disabled, createdAt }) => ({
        email,
        name,
        accountId,
        emailVerified,
        disabled,
        createdAt: isoTime(createdAt),
      }));
    }
  }
  return printList(rows(), options);
}

/** Never a flag's value, which would show in `ps` and in the shell's history. */
async function newPassword(
  deps: CommandDeps,
  { passwordStdin }: Options,
  knownWords: string[],
): Promise<{ hash: string; told: string }> {
  const password = passwordStdin ? (await readAll(process.stdin)).replace(/\r?\n$/, '') : randomId();
  const problem = passwordStdin && (await checkNewPassword(deps.accountPolicy, password, knownWords));
  if (problem)
    throw new SetupError(`That password cannot be used. ${fields.passwordProblems(deps.accountPolicy)[problem]}`);
  return { hash: await hashPassword(password), told: passwordStdin ? '' : ` The password is ${password}` };
}

async function addUser(
  deps: CommandDeps,
  [typed = '']: string[],
  options: Options & { name: string; postalCode?: string },
): Promise<void> {
  const [email, name, postalCode] = [
    checkEmail(typed),
    checkName(options.name),
    checkPostalCode(options.postalCode ?? ''),
  ];
  if (email.problem) throw new SetupError(`The address cannot be used. ${fields.problems[email.problem]}`);
  if (name.problem) throw new SetupError(`--name cannot be used. ${fields.problems[name.problem]}`);
  if (postalCode.problem) throw new SetupError(`--postal-code cannot be used. ${fields.problems[postalCode.problem]}`);
  const { hash, told } = await newPassword(deps, options, [name.value, email.value]);
  const details = {
    email: email.value,
    emailKey: emailKeyOf(email.value),
    name: name.value,
    postalCode: postalCode.value || null,
    emailVerified: true,
    passwordHash: hash,
  };
  const user = await deps.store.users.add(randomId(), details, deps.clock.now());
  if (!user)
    throw new SetupError(`${email.value} already has an account. Use "foyer users reset-password" to get into it.`);
  say(`Added ${user.email}.${told}`);
  await deps.record({ userId: user.id });
}

function disable(outer: CommandDeps, user: User): Promise<string> {
  return inTransaction(outer, async (deps) => {
    await endAccess(deps, user);
    await deps.store.users.setDisabledAt(user.id, deps.clock.now());
    return `${user.email} is disabled.`;
  });
}

async function enable(deps: CommandDeps, user: User): Promise<string> {
  await deps.store.users.setDisabledAt(user.id, null);
  return `${user.email} is enabled.`;
}

async function resetPassword(outer: CommandDeps, user: User, options: Options): Promise<string> {
  const { hash, told } = await newPassword(outer, options, [user.name, user.email]);
  const { removedApps } = await inTransaction(outer, (deps) => takeAccountBack(deps, user, hash));
  const apps = removedApps > 0 ? ' Their address was never confirmed, so their connected apps are removed.' : '';
  return `${user.email} is reset and signed out.${apps}${told}`;
}

function resetFactors(outer: CommandDeps, user: User): Promise<string> {
  return inTransaction(outer, async (deps) => {
    await endAccess(deps, user);
    await removeAuthenticator(deps, user);
    await removePasskeys(deps, user);
    return `${user.email} now signs in with the password alone.`;
  });
}

async function remove(deps: CommandDeps, user: User, options: Options): Promise<string> {
  await confirm(`This deletes ${user.email} for good, and ends all their tokens.`, options);
  const inTheWay = (await deleteAccount(deps, user)).map(({ name }) => name);
  if (inTheWay.length > 0)
    throw new SetupError(
      `They are the only member of ${inTheWay.join(', ')}, whose apps would have no owner. Disable them instead, or give it another member.`,
    );
  return `${user.email} is deleted.`;
}

async function allowConsole(deps: CommandDeps, user: User, { revoke }: Options): Promise<string> {
  if (!revoke && !user.emailVerified)
    throw new SetupError(
      `${user.email} is not confirmed, so the account may be a stranger's. Nothing was changed. Have its owner open the mailed link, or reset the password by mail.`,
    );
  await deps.store.users.update(user.id, { consoleAllowed: !revoke });
  return `${user.email} ${revoke ? 'may no longer' : 'may now'} use the App Console.`;
}
