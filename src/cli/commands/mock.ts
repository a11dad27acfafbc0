import type { Command } from 'commander';
import type { SettingName } from '../../server/settings/table.js';
import type { TestProvider } from '../../testing/types.js';
import { addSettingFlags, type SettingFlags } from '../setting-flags.js';
import { stopSignal } from '../stop-signal.js';
import { say } from '../terminal.js';

export function addMockCommand(program: Command): void {
  const command = program
    .command('mock')
    .description('run a test server, with a clock and faults to control; nothing is kept');
  // No variables: they may describe a real installation.
  const names: SettingName[] = [
    'seed',
    'port',
    'host',
    'publicUrl',
    'brandName',
    'languages',
    'defaultLanguage',
    'strictMode',
    'loginUrl',
    'logoutUrl',
    'accountUrl',
    'adminKey',
    'selfRegistration',
  ];
  addSettingFlags(command, names, { variables: false }).action(mock);
}

async function mock({ seed, ...flags }: SettingFlags): Promise<void> {
  const stopped = stopSignal();
  const { startMock } = await import('../../testing/mock.js');
  const provider = await startMock(seed?.trim() || undefined, flags);
  say(welcome(provider));
  await stopped;
  await provider.close();
}

function welcome({ url, users, clients }: TestProvider): string {
  return `Foyer's test server is ready at ${url}
Anyone who can reach it can sign in as anyone. Nothing is kept.

  Users      ${users.map(({ email }) => email).join(', ') || 'none'}
  Clients    ${clients.map(({ id, type }) => `${id} (${type})`).join(', ') || 'none'}
  Secrets    ${url}/_mock/provider
  Controls   ${url}/_mock/openapi.json

Press Ctrl+C to stop.`;
}
