import type { Command } from 'commander';
import { passkeyObstacle } from '../accounts/passkeys.js';
import { readSettings, type SettingName, settingNames } from '../server/settings.js';
import { addSettingFlags } from './setting-flags.js';
import { stopSignal } from './stop-signal.js';

export function addServeCommand(program: Command): void {
  addSettingFlags(program.command('serve').description('run the login service'), settingNames).action(serve);
}

async function serve(flags: Partial<Record<SettingName, string>>): Promise<void> {
  const settings = readSettings(flags);
  const [{ startServer }, { mailFolderOf }] = await Promise.all([
    import('../server/start.js'),
    import('../server/background.js'),
  ]);
  const stopped = stopSignal();
  const server = await startServer(settings);
  const { log } = server.deps;
  log.info({ url: server.url }, `Foyer is ready at ${server.url}, listening on ${settings.host} port ${server.port}`);

  if (!settings.publicUrl && !/^(127\.|::1$|localhost$)/.test(settings.host)) {
    log.warn(`Links will point to ${server.url}, which only this machine can reach. Set --public-url.`);
  }

  const obstacle = passkeyObstacle(server.url);
  if (obstacle) {
    const cause = obstacle === 'ipAddress' ? 'an IP address' : 'plain HTTP';
    log.warn(
      `Passkeys are off, because browsers refuse them under ${cause}. Give --public-url an HTTPS host name, or localhost.`,
    );
  }
  if (!settings.smtpUrl)
    log.warn(`No --smtp-url is set, so mail is not sent: it is written as .eml files into ${mailFolderOf(settings)}`);

  log.info(`Stopping on ${await stopped}`);
  await server.close();
  log.info('Stopped');
}
