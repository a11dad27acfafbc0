import cluster from 'node:cluster';
import type { Command } from 'commander';
import { gapsIn } from '../../server/risks.js';
import { readSettings, type Settings, settingNames } from '../../server/settings/settings.js';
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
  if (server.adminPort) log.info(`/admin is on ${settings.adminHost}:${server.adminPort} alone`);
  if (server.metricsPort) log.info(`Metrics are at /metrics on ${settings.metricsHost}:${server.metricsPort}`);
  for (const gap of gapsIn(settings, server.url)) log.warn(gap);

  log.info(`Stopping on ${await stopped}`);
  await server.close();
  log.info('Stopped');
}

async function startHere(settings: Settings): Promise<Serving> {
  const { startServer } = await import('../../server/start.js');
  const server = await startServer(settings);
  return { ...server, adminPort: server.deps.adminPort, log: server.deps.log };
}

/** Before the start, which a misspelt variable may be about to stop. */
async function warnOfVariables(settings: Settings): Promise<void> {
  const warnings = variableWarnings(process.env);
  if (warnings.length === 0) return;
  const log = await (await import('../../server/logger.js')).createLogger(settings);
  for (const warning of warnings) log.warn(warning);
}
