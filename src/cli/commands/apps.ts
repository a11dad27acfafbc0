import type { Command } from 'commander';
import { RATE_ADVICE, readRate } from '../../apps/fields.js';
import * as operator from '../../operator/apps.js';
import { NotFoundError } from '../../operator/refusals.js';
import { SetupError } from '../../platform/setup-error.js';
import { commaList } from '../../platform/typed-text.js';
import { publicUrlOf } from '../../server/settings/settings.js';
import { type CommandDeps, onInstallation } from '../installation.js';
import { JSON_FLAG, type ListOptions, printList, say } from '../terminal.js';

const markCommands = [
  ['first-party', 'firstParty', 'mark it as your own, so that it shows no consent page', 'one of your own'],
  ['verify', 'verified', 'vouch for it: consent shows a mark, and its errors go back without a click', 'verified'],
] as const;

/** Adds to a rule's refusal the command that helps. */
const onApps: typeof onInstallation = (command, work, ...more) =>
  onInstallation(
    command,
    (...given: Parameters<typeof work>) =>
      work(...given).catch((error: unknown) => {
        if (!(error instanceof NotFoundError)) throw error;
        throw new SetupError(
          `${error.message} See "foyer ${/no scope/i.test(error.message) ? 'scopes' : 'apps'} list".`,
        );
      }),
    ...more,
  );

export function addAppsCommand(program: Command): void {
  const apps = program
    .command('apps')
    .description('work with registered apps; <app> is an application id or one of its client ids');
  onApps(
    apps
      .command('list')
      .description('list applications')
      .option(...JSON_FLAG),
    list,
  );
  onApps(apps.command('suspend <app>').description('refuse its logins and tokens'), (deps, [id = '']) =>
    setSuspended(deps, id, true),
  );
  onApps(apps.command('resume <app>').description('undo suspend; its tokens work again'), (deps, [id = '']) =>
    setSuspended(deps, id, false),
  );
  onApps(
    apps
      .command('allow-scope <app> <scope>')
      .description('let it ask for one of your scopes')
      .option('--revoke', 'take it back, also from issued tokens'),
    allowScope,
  );
  onApps(
    apps
      .command('allow-introspection <client-id>')
      .description('mark a web client as your own API, which may check any token')
      .option('--revoke', 'take it back'),
    allowIntrospection,
  );
  for (const [verb, description] of [
    ['suspend', 'refuse the self-registered clients of a host and its subdomains'],
    ['resume', 'undo suspend-host'],
  ] as const)
    onApps(apps.command(`${verb}-host <host>`).description(description), async (deps, [host = '']) => {
      const count = await operator.setHostSuspended(deps, host, verb === 'suspend');
      say(`${host} is ${verb === 'suspend' ? 'suspended' : 'let in again'}. Clients affected: ${count}.`);
    });
  for (const [name, mark, description, words] of markCommands)
    onApps<{ revoke?: boolean }>(
      apps.command(`${name} <app>`).description(description).option('--revoke', 'take it back'),
      async (deps, [id = ''], { revoke }) => {
        const application = await operator.requireApplication(deps, id);
        await operator.markApplication(deps, application, { [mark]: !revoke });
        say(`${application.name} is ${revoke ? 'no longer' : 'now'} ${words}.`);
      },
    );
  onApps(
    apps
      .command('allow-groups <app> [groups]')
      .description('limit it to these groups, with commas between them')
      .option('--everyone', 'lift the limit'),
    allowGroups,
  );
  onApps(
    apps
      .command('set-rate <app> <rate>')
      .description('limit its token and profile calls to so many a minute, or "none"'),
    setRate,
  );
  onApps(
    apps.command('api-key <client-id>').description("print an Android or iOS client's API key"),
    printApiKey,
    'publicUrl',
  );
}

async function list(deps: CommandDeps, _args: string[], options: ListOptions): Promise<void> {
  const rows = (await operator.listApplications(deps)).map(
    ({
      id,
      name,
      companyName,
      suspended,
      allowedScopes,
      clientIds,
      firstParty,
      verified,
      allowedGroups,
      selfRegistered,
      rate,
    }) => ({
      id,
      name,
      company: companyName,
      suspended,
      scopes: allowedScopes,
      clients: clientIds,
      firstParty,
      verified,
      allowedGroups,
      selfRegistered: selfRegistered !== undefined,
      rate,
    }),
  );
  await printList([rows], options);
}

async function setSuspended(deps: CommandDeps, id: string, suspended: boolean): Promise<void> {
  const application = await operator.requireApplication(deps, id);
  await operator.setSuspended(deps, application, suspended);
  say(`${application.name} is ${suspended ? 'suspended' : 'running again'}.`);
}

async function allowScope(
  deps: CommandDeps,
  [id = '', scope = '']: string[],
  { revoke }: { revoke?: boolean },
): Promise<void> {
  const application = await operator.requireApplication(deps, id);
  await operator.setScopeAllowed(deps, application, scope, !revoke);
  say(`${application.name} ${revoke ? 'may no longer' : 'may now'} ask for ${scope}.`);
}

async function allowGroups(
  deps: CommandDeps,
  [id = '', groups = '']: string[],
  { everyone = false }: { everyone?: boolean },
): Promise<void> {
  const allowedGroups = commaList(groups);
  if (allowedGroups.length > 0 === everyone)
    throw new SetupError('Name the groups, such as staff,contractors, or give --everyone.');
  const application = await operator.requireApplication(deps, id);
  await operator.markApplication(deps, application, { allowedGroups });
  say(`${application.name} is open to ${allowedGroups.join(', ') || 'everyone'}.`);
}

async function setRate(deps: CommandDeps, [id = '', typed = '']: string[]): Promise<void> {
  const rate = readRate(typed);
  if (rate === undefined) throw new SetupError(`"${typed}" is no rate. ${RATE_ADVICE}`);
  const application = await operator.requireApplication(deps, id);
  await operator.markApplication(deps, application, { rate });
  say(`${application.name} has ${rate === null ? 'no rate' : `a rate of ${rate} a minute`}.`);
}

async function allowIntrospection(
  deps: CommandDeps,
  [clientId = '']: string[],
  { revoke }: { revoke?: boolean },
): Promise<void> {
  await operator.setOperatorApi(deps, clientId, !revoke);
  say(`${clientId} may now check ${revoke ? 'only its own tokens' : 'any token'}.`);
}

async function printApiKey(deps: CommandDeps, [clientId = '']: string[]): Promise<void> {
  say(await operator.requireApiKey(deps, publicUrlOf(deps.settings), clientId));
}
