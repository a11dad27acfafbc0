import cluster from 'node:cluster';
import type { Command } from 'commander';
import type { Logger } from 'pino';
import { passkeyObstacle } from '../../accounts/factors/passkeys.js';
import { mailFolderOf, readSettings, type Settings, settingNames } from '../../server/settings/settings.js';
import { variableWarnings } from '../../server/settings/variables.js';
import { addSettingFlags, type SettingFlags } from '../setting-flags.js';
import { stopSignal } from '../stop-signal.js';
import { type Serving, serveAsWorker, startWorkers } from '../workers.js';

export function addServeCommand(program: Command): void {
  addSettingFlags(program.command('serve').description('run the login service'), settingNames).action(serve);
}

async function serve(flags: SettingFlags): Promise<void> {
  const settings = readSettings(flags);
  const stopped = stopSignal();
  if (cluster.isWorker) return serveAsWorker(() => startHere(settings), stopped);

  await warnOfVariables(settings);
  const server = await (settings.workers > 1 ? startWorkers(settings) : startHere(settings));
  const { log } = server;
  log.info({ url: server.url }, `Foyer is ready at ${server.url}, listening on ${settings.host} port ${server.port}`);
  if (server.metricsPort) log.info(`Metrics are at /metrics on ${settings.metricsHost}:${server.metricsPort}`);
  warnOfGaps(log, settings, server.url);

  log.info(`Stopping on ${await stopped}`);
  await server.close();
  log.info('Stopped');
}

async function startHere(settings: Settings): Promise<Serving> {
  const { startServer } = await import('../../server/start.js');
  const server = await startServer(settings);
  return { ...server, log: server.deps.log };
}

/** Before the start, which a misspelt variable may be about to stop. */
async function warnOfVariables(settings: Settings): Promise<void> {
  const warnings = variableWarnings(process.env);
  if (warnings.length === 0) return;
  const log = await (await import('../../server/logger.js')).createLogger(settings);
  for (const warning of warnings) log.warn(warning);
}

function warnOfGaps(log: Logger, settings: Settings, url: string): void {
  if (!settings.publicUrl && !/^(127\.|::1$|localhost$)/.test(settings.host)) {
    log.warn(`Links will point to ${url}, which only this machine can reach. Set --public-url.`);
  }
  if (url.startsWith('https:') && !settings.tlsCert && !settings.trustProxy) {
    log.warn('No --trust-proxy is set, so all users behind your proxy share one allowance of failed sign-ins.');
  }
  const obstacle = passkeyObstacle(url);
  if (obstacle) {
    const cause = obstacle === 'ipAddress' ? 'an IP address' : 'plain HTTP';
    log.warn(
      `Passkeys are off, because browsers refuse them under ${cause}. Give --public-url an HTTPS host name, or localhost.`,
    );
  }
  if (!settings.smtpUrl)
    log.warn(`No --smtp-url is set, so mail is not sent: it is written as .eml files into ${mailFolderOf(settings)}`);
}
