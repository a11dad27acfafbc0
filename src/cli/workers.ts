import cluster, { type Worker } from 'node:cluster';
import { once } from 'node:events';
import type { Logger } from 'pino';
import { SECOND } from '../platform/clock.js';
import { SetupError } from '../platform/setup-error.js';
import type { Settings } from '../server/settings/settings.js';

const RESTART_DELAY = SECOND;

export interface Serving {
  url: string;
  port: number;
  adminPort?: number;
  metricsPort: number | undefined;
  log: Logger;
  close(): Promise<void>;
}

type Report = { ready: Pick<Serving, 'url' | 'port' | 'adminPort'> } | { failure: string };

/** A worker leaves it to the first process to say that it is ready, or why it is not. */
export async function serveAsWorker(start: () => Promise<Serving>, stopped: Promise<string>): Promise<void> {
  const report = (message: Report): Promise<unknown> =>
    new Promise((sent) => process.send?.(message, undefined, undefined, sent));
  try {
    const { url, port, adminPort, close } = await start();
    await report({ ready: { url, port, adminPort } });
    await stopped;
    await close();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    await report({ failure: error.message });
  }
  cluster.worker?.disconnect();
}

/** Workers are like nodes: they share the port and the database, and nothing else. One that dies is replaced. */
export async function startWorkers(settings: Settings): Promise<Serving> {
  const { createLogger } = await import('../server/logger.js');
  const log = await createLogger(settings);
  const alive = new Set<Worker>();
  const ready = new Set<Worker>();
  let isServing = false;

  /** With no worker left, a process that stayed alive would hide the outage from its supervisor. */
  function replacementFailed(error: Error): void {
    log.error(error.message);
    if (ready.size > 0 || !isServing) return;
    isServing = false;
    process.exitCode = 1;
    process.kill(process.pid, 'SIGTERM');
  }

  function fork(): Promise<Pick<Serving, 'url' | 'port' | 'adminPort'>> {
    const worker = cluster.fork();
    alive.add(worker);
    return new Promise((resolve, reject) => {
      worker.on('message', (report: Report) => {
        if ('ready' in report && ready.add(worker)) resolve(report.ready);
        if ('failure' in report) reject(new SetupError(report.failure));
      });
      worker.on('error', reject).once('exit', (code, signal) => {
        alive.delete(worker);
        ready.delete(worker);
        reject(new SetupError(`A worker ended while starting (${signal ?? code}).`));
        if (!isServing) return;
        log.error(`A worker ended (${signal ?? code}), and is being replaced.`);
        setTimeout(() => isServing && fork().catch(replacementFailed), RESTART_DELAY);
      });
    });
  }

  const metrics = settings.metricsPort === undefined ? undefined : await serveSummedMetrics(settings);
  async function close(): Promise<void> {
    isServing = false;
    const exits = [...alive].map((worker) => once(worker.process, 'exit'));
    for (const worker of alive) worker.process.kill('SIGTERM');
    await Promise.all([...exits, metrics?.close()]);
  }

  try {
    // One goes first, so that a mistake is reported once, and the rest find the database ready.
    const first = await fork();
    await Promise.all(Array.from({ length: settings.workers - 1 }, () => fork()));
    isServing = true;
    return { ...first, metricsPort: metrics?.port, log, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function serveSummedMetrics(settings: Settings): Promise<Pick<Serving, 'port' | 'close'>> {
  const [{ serveMetrics }, { AggregatorRegistry }] = await Promise.all([
    import('../server/metrics.js'),
    import('prom-client'),
  ]);
  const registry = new AggregatorRegistry();
  return serveMetrics(settings, () => registry.clusterMetrics());
}
