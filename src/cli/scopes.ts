import { type Command, Option } from 'commander';
import { checkDescription } from '../apps/fields.js';
import { scopeNameProblem } from '../oauth/scopes.js';
import { MAX_DESCRIPTION_LENGTH } from '../platform/limits.js';
import { SetupError } from '../platform/setup-error.js';
import type { OperatorScope } from '../store/scopes.js';
import { type CommandDeps, onInstallation } from './installation.js';
import { confirm, JSON_FLAG, type ListOptions, printList, say, YES_FLAG } from './terminal.js';

export function addScopesCommand(program: Command): void {
  const scopes = program.command('scopes').description('work with the scopes of your own APIs');
  onInstallation<ListOptions>(
    scopes
      .command('list', { isDefault: true })
      .description('list them')
      .option(...JSON_FLAG),
    async (deps, _args, options) =>
      printList([(await deps.store.scopes.all()).map((scope) => ({ ...scope }))], options),
  );
  const adding = scopes
    .command('add <name>')
    .description('define a scope, or change its description')
    .requiredOption('--description <text>', 'what the consent page says')
    .addOption(new Option('--subject <subject>', 'who grants it (default: user)').choices(['user', 'client']));
  onInstallation(adding, add);
  onInstallation(
    scopes
      .command('remove <name>')
      .description('delete a scope')
      .option(...YES_FLAG),
    remove,
  );
}

async function add(
  deps: CommandDeps,
  [name = '']: string[],
  options: { description: string; subject?: OperatorScope['subject'] },
): Promise<void> {
  const problem = scopeNameProblem(name);
  if (problem) throw new SetupError(`A scope cannot be called "${name}". ${problem}`);
  const description = checkDescription(options.description).value;
  if (!description) throw new SetupError(`Give --description 1 to ${MAX_DESCRIPTION_LENGTH} characters.`);
  const [current] = await deps.store.scopes.findAll([name]);
  await deps.store.scopes.save({ name, description, subject: options.subject ?? current?.subject ?? 'user' });
  await deps.record({ subject: name });
  say(`Saved ${name}. Let an app ask for it with "foyer apps allow-scope".`);
}

async function remove(deps: CommandDeps, [name = '']: string[], options: { yes?: boolean }): Promise<void> {
  if ((await deps.store.scopes.findAll([name])).length === 0)
    throw new SetupError(`You have no scope "${name}". See "foyer scopes list".`);
  await confirm(`This takes ${name} from every app and every issued token.`, options);
  await deps.store.transaction(async ({ applications, scopes }) => {
    for (const application of (await applications.all()).filter(({ allowedScopes }) => allowedScopes.includes(name))) {
      await applications.save(
        { ...application, allowedScopes: application.allowedScopes.filter((other) => other !== name) },
        deps.clock.now(),
      );
    }
    await scopes.remove(name);
  });
  await deps.record({ subject: name });
  say(`Removed ${name}.`);
}
