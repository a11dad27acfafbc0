import type { Command } from 'commander';
import { BadFieldError, NotFoundError } from '../../operator/refusals.js';
import { describeScopeIn, listScopes, removeScope, requireScope, saveScope } from '../../operator/scopes.js';
import { SetupError } from '../../platform/setup-error.js';
import type { OperatorScope } from '../../store/oauth/scopes.js';
import { type CommandDeps, onInstallation } from '../installation.js';
import { choiceOption, confirm, JSON_FLAG, type ListOptions, printList, say, YES_FLAG } from '../terminal.js';

export function addScopesCommand(program: Command): void {
  const scopes = program.command('scopes').description('work with the scopes of your own APIs');
  onInstallation<ListOptions>(
    scopes
      .command('list', { isDefault: true })
      .description('list them')
      .option(...JSON_FLAG),
    async (deps, _args, options) =>
      printList([(await listScopes(deps)).map(({ descriptions: _inOtherLanguages, ...scope }) => scope)], options),
  );
  const adding = scopes
    .command('add <name>')
    .description('define a scope, or change its description')
    .requiredOption('--description <text>', 'what the consent page says')
    .option('--claims <names>', "the account's claims that it releases, with commas", (names) =>
      names.split(/[\s,]+/).filter(Boolean),
    )
    .addOption(choiceOption('--subject <subject>', 'who grants it (default: user)', ['user', 'client']));
  onInstallation(adding, add);
  onInstallation(
    scopes
      .command('translate <name> <language> <description>')
      .description('say what a scope is in another language; an empty text takes that back'),
    translate,
  );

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
  options: { description: string; subject?: OperatorScope['subject']; claims?: string[] },
): Promise<void> {
  await saveScope(deps, name, options).catch((error: unknown) => {
    if (!(error instanceof BadFieldError)) throw error;
    throw new SetupError(
      error.field === 'description' ? `--description cannot be used. ${error.remedy}` : error.remedy,
    );
  });
  say(`Saved ${name}. Let an app ask for it with "foyer apps allow-scope".`);
}

async function translate(deps: CommandDeps, [name = '', language = '', text = '']: string[]): Promise<void> {
  const { descriptions } = await describeScopeIn(deps, name, language, text).catch((error: unknown) => {
    throw error instanceof BadFieldError ? new SetupError(error.remedy) : error;
  });
  say(`${name} is now described in: ${Object.keys(descriptions).join(', ') || 'its one text'}.`);
}

async function remove(deps: CommandDeps, [name = '']: string[], options: { yes?: boolean }): Promise<void> {
  const scope = await requireScope(deps, name).catch((error: unknown) => {
    throw error instanceof NotFoundError ? new SetupError(`${error.message} See "foyer scopes list".`) : error;
  });
  await confirm(`This takes ${name} from every app and every issued token.`, options);
  await removeScope(deps, scope);
  say(`Removed ${name}.`);
}
