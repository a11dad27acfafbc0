import type { Command } from 'commander';
import { findClient } from '../apps/clients.js';
import { apiKeyOf } from '../oauth/api-key.js';
import { SetupError } from '../platform/setup-error.js';
import { publicUrlOf } from '../server/settings.js';
import { addInstallationFlags, type CommandDeps, withInstallation } from './installation.js';

export function addAppsCommand(program: Command): void {
  const apps = program.command('apps').description('work with registered apps');
  const apiKey = apps.command('api-key <client-id>').description("print an Android or iOS client's API key");
  addInstallationFlags(apiKey, 'publicUrl', 'port').action((clientId: string, flags) =>
    withInstallation(flags, (deps) => printApiKey(deps, clientId.trim())),
  );
}

async function printApiKey(deps: CommandDeps, clientId: string): Promise<void> {
  const client = await findClient(deps.store, clientId);
  if (!client) throw new SetupError(`No client has the id "${clientId}". Check it against the app's settings.`);
  const apiKey = await apiKeyOf({ ...deps, issuer: publicUrlOf(deps.settings) }, client);
  if (!apiKey)
    throw new SetupError(
      `"${clientId}" is a ${client.settings.type} client. Only Android and iOS clients have API keys.`,
    );
  process.stdout.write(`${apiKey}\n`);
}
