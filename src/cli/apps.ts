import type { Command } from 'commander';
import { findClient } from '../apps/clients.js';
import { apiKeyOf } from '../oauth/api-key.js';
import { SetupError } from '../platform/setup-error.js';
import { publicUrlOf } from '../server/settings.js';
import type { Application } from '../store/applications.js';
import { type CommandDeps, onInstallation } from './installation.js';
import { JSON_FLAG, type ListOptions, printList, say } from './terminal.js';

export function addAppsCommand(program: Command): void {
  const apps = program
    .command('apps')
    .description('work with registered apps; <app> is an application id or one of its client ids');
  onInstallation(
    apps
      .command('list')
      .description('list applications')
      .option(...JSON_FLAG),
    list,
  );
  onInstallation(apps.command('suspend <app>').description('refuse its logins and tokens'), (deps, [id = '']) =>
    setSuspended(deps, id, true),
  );
  onInstallation(apps.command('resume <app>').description('undo suspend; its tokens work again'), (deps, [id = '']) =>
    setSuspended(deps, id, false),
  );
  onInstallation(
    apps
      .command('allow-scope <app> <scope>')
      .description('let it ask for one of your scopes')
      .option('--revoke', 'take it back, also from issued tokens'),
    allowScope,
  );
  onInstallation(
    apps
      .command('allow-introspection <client-id>')
      .description('mark a web client as your own API, which may check any token')
      .option('--revoke', 'take it back'),
    allowIntrospection,
  );
  onInstallation(
    apps.command('api-key <client-id>').description("print an Android or iOS client's API key"),
    printApiKey,
    'publicUrl',
  );
}

async function applicationBy({ store }: CommandDeps, id: string): Promise<Application> {
  const application = (await store.applications.find(id)) ?? (await findClient(store, id))?.application;
  if (!application) throw new SetupError(`No application or client has the id "${id}". See "foyer apps list".`);
  return application;
}

async function list({ store }: CommandDeps, _args: string[], options: ListOptions): Promise<void> {
  const clientIds = await store.clients.idsByApplication();
  const rows = (await store.applications.all()).map(({ id, name, companyName, suspended, allowedScopes }) => ({
    id,
    name,
    company: companyName,
    suspended,
    scopes: allowedScopes,
    clients: clientIds.get(id) ?? [],
  }));
  await printList([rows], options);
}

async function setSuspended(deps: CommandDeps, id: string, suspended: boolean): Promise<void> {
  const application = await applicationBy(deps, id);
  await deps.store.applications.setSuspendedAt(application.id, suspended ? deps.clock.now() : null);
  await deps.record({ subject: application.id });
  say(`${application.name} is ${suspended ? 'suspended' : 'running again'}.`);
}

async function allowScope(
  deps: CommandDeps,
  [id = '', scope = '']: string[],
  { revoke }: { revoke?: boolean },
): Promise<void> {
  const application = await applicationBy(deps, id);
  if ((await deps.store.scopes.findAll([scope])).length === 0)
    throw new SetupError(`You have no scope "${scope}". Define it with "foyer scopes add".`);
  const others = application.allowedScopes.filter((name) => name !== scope);
  await deps.store.applications.save(
    { ...application, allowedScopes: revoke ? others : [...others, scope] },
    deps.clock.now(),
  );
  await deps.record({ subject: `${application.id} ${scope}${revoke ? ' --revoke' : ''}` });
  say(`${application.name} ${revoke ? 'may no longer' : 'may now'} ask for ${scope}.`);
}

async function allowIntrospection(
  deps: CommandDeps,
  [clientId = '']: string[],
  { revoke }: { revoke?: boolean },
): Promise<void> {
  const client = await findClient(deps.store, clientId);
  if (!client || !('operatorApi' in client.settings))
    throw new SetupError(`No web client has the id "${clientId}". See "foyer apps list".`);
  await deps.store.clients.updateSettings(client.ref, { ...client.settings, operatorApi: !revoke });
  await deps.record({ subject: `${clientId}${revoke ? ' --revoke' : ''}` });
  say(`${clientId} may now check ${revoke ? 'only its own tokens' : 'any token'}.`);
}

async function printApiKey(deps: CommandDeps, [clientId = '']: string[]): Promise<void> {
  const client = await findClient(deps.store, clientId);
  if (!client) throw new SetupError(`No client has the id "${clientId}". See "foyer apps list".`);
  const apiKey = await apiKeyOf({ ...deps, issuer: publicUrlOf(deps.settings) }, client);
  if (!apiKey)
    throw new SetupError(
      `"${clientId}" is a ${client.settings.type} client. Only Android and iOS clients have API keys.`,
    );
  say(apiKey);
}
