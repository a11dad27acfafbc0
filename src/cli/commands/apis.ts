import type { Command } from 'commander';
import { checkAppName } from '../../apps/fields.js';
import { widestBounds } from '../../apps/token-rules.js';
import { listApis, removeApi, requireApi, saveApi } from '../../operator/apis.js';
import { BadFieldError } from '../../operator/refusals.js';
import { formatDuration, parseDuration } from '../../platform/duration.js';
import { MAX_APP_NAME_LENGTH } from '../../platform/limits.js';
import { SetupError } from '../../platform/setup-error.js';
import { flagOf } from '../../server/settings/settings.js';
import type { ApiSettings } from '../../store/oauth/apis.js';
import { type CommandDeps, onInstallation } from '../installation.js';
import { choiceOption, confirm, JSON_FLAG, type ListOptions, printList, remark, say, YES_FLAG } from '../terminal.js';

type Options = Partial<Omit<ApiSettings, 'url' | 'accessTokenLife'>> & { accessTokenLife?: string };

const names = (text: string): string[] => [...new Set(text.split(/[\s,]+/).filter(Boolean))];

export function addApisCommand(program: Command): void {
  const apis = program.command('apis').description('work with your own APIs, which apps name in "resource"');
  onInstallation<ListOptions>(
    apis
      .command('list')
      .description('list them')
      .option(...JSON_FLAG),
    list,
  );
  const adding = apis
    .command('add <url>')
    .description('define an API, or change what you give of it')
    .option('--name <name>', 'what the consent page calls it')
    .option('--scopes <names>', 'your scopes that belong to it, with commas', names)
    .addOption(
      choiceOption('--token-format <format>', 'jwt can be checked without calling Foyer (default: opaque)', [
        'opaque',
        'jwt',
      ]),
    )
    .option('--access-token-life <time>', 'such as 5m (default: 10m for a JWT); empty for the default')
    .option('--clients <ids>', 'the web clients that may introspect its tokens, with commas', names)
    .option('--self-registered', 'open it to clients that register themselves')
    .option('--no-self-registered', 'close it to them')
    .option('--reveal-account-id', 'put account_id in its JWTs, where apps can read it')
    .option('--no-reveal-account-id', 'leave it out');
  onInstallation(adding, add);
  onInstallation(
    apis
      .command('remove <url>')
      .description('delete an API, and end its tokens')
      .option(...YES_FLAG),
    remove,
  );
}

async function list(deps: CommandDeps, _args: string[], options: ListOptions): Promise<void> {
  const rows = (await listApis(deps)).map(
    ({ url, name, scopes, tokenFormat, accessTokenLife, selfRegistered, revealAccountId, clients }) => ({
      url,
      name,
      scopes,
      tokenFormat,
      accessTokenLife: accessTokenLife === null ? null : formatDuration(accessTokenLife),
      selfRegistered,
      revealAccountId,
      clients,
    }),
  );
  await printList([rows], options);
}

async function add(deps: CommandDeps, [url = '']: string[], options: Options): Promise<void> {
  const { scopes, tokenFormat, clients, selfRegistered, revealAccountId } = options;
  const name = options.name === undefined ? undefined : checkAppName(options.name).value;
  if (options.name !== undefined && !name) throw new SetupError(`Give --name 1 to ${MAX_APP_NAME_LENGTH} characters.`);
  const given = {
    name,
    scopes,
    tokenFormat,
    clients,
    selfRegistered,
    revealAccountId,
    accessTokenLife: lifeIn(options),
  };
  const api = await saveApi(deps, url, given).catch((error: unknown) => {
    throw error instanceof BadFieldError
      ? new SetupError(`${error.field === 'url' ? 'That URL' : flagOf(error.field)} will not do. ${error.remedy}`)
      : error;
  });
  if (api.scopes.length === 0)
    remark('It has no scopes, so every application may ask users for a token for it. Limit that with --scopes.');
  say(`Saved ${api.name}. An app reaches it with resource=${api.url}`);
}

function lifeIn({ accessTokenLife: text }: Options): number | null | undefined {
  if (!text) return text === undefined ? undefined : null;
  const { min, max } = widestBounds.accessTokenLife;
  const seconds = parseDuration(text) ?? 0;
  if (seconds < min || seconds > max)
    throw new SetupError(`Give --access-token-life a time from ${formatDuration(min)} to ${formatDuration(max)}.`);
  return seconds;
}

async function remove(deps: CommandDeps, [url = '']: string[], options: { yes?: boolean }): Promise<void> {
  const api = await requireApi(deps, url);
  await confirm(`This ends every token for ${api.name}. Defining it again revives none.`, options);
  await removeApi(deps, api);
  say(`Removed ${api.name}.`);
}
