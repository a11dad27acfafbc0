import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../../scripts/free-port.js';
import { send } from './calls.js';

export const SERVER_CORE = '0';
export const LOAD_CORE = '1';

/** Holds the databases and logs of this run. */
export const scratch: string = mkdtempSync(join(tmpdir(), 'foyer-bench-'));
const running = new Set<ChildProcess>();

process.on('exit', () => {
  for (const child of running) child.kill('SIGKILL');
  rmSync(scratch, { recursive: true, force: true });
});

export interface Server {
  port: number;
  /** From starting the process to its first good answer. */
  startMs: number;
  residentMegabytes(): number;
  processorSeconds(): number;
  stop(): Promise<void>;
}

export interface Launch {
  script: URL;
  /** `--port N` is added. */
  args: string[];
  readyPath: string;
  cores?: string;
}

export async function launch({ script, args, readyPath, cores = SERVER_CORE }: Launch): Promise<Server> {
  const port = await freePort();
  const logPath = join(scratch, `${port}.log`);
  const log = openSync(logPath, 'w');
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('FOYER_')));
  const began = performance.now();
  const child = spawn('taskset', ['-c', cores, process.execPath, script.pathname, ...args, '--port', String(port)], {
    env,
    stdio: ['ignore', log, log],
  });
  closeSync(log);
  running.add(child);
  const exited = once(child, 'exit');

  while ((await send(port, { path: readyPath }).catch(() => undefined))?.status !== 200) {
    if (child.exitCode !== null) throw new Error(`${script.pathname} ended: ${readFileSync(logPath, 'utf8')}`);
    await sleep(5);
  }

  const read = (name: string): string => readFileSync(`/proc/${child.pid}/${name}`, 'utf8');
  return {
    port,
    startMs: performance.now() - began,
    residentMegabytes: () => (Number(/VmRSS:\s+(\d+)/.exec(read('status'))?.[1]) * 1024) / 1e6,
    // User and system time, in hundredths of a second.
    processorSeconds: () =>
      read('stat')
        .split(' ')
        .slice(13, 15)
        .reduce((sum, ticks) => sum + Number(ticks) / 100, 0),
    async stop() {
      child.kill('SIGTERM');
      await exited;
      running.delete(child);
      rmSync(logPath);
    },
  };
}

/** Starts servers one after another, so that none slows another's start, and stops them after `work`. */
export async function withServers<Name extends string, Started extends Server, Result>(
  starts: Record<Name, () => Promise<Started>>,
  work: (servers: Record<Name, Started>) => Promise<Result>,
): Promise<Result> {
  const servers = {} as Record<Name, Started>;
  try {
    for (const name of Object.keys(starts) as Name[]) servers[name] = await starts[name]();
    return await work(servers);
  } finally {
    await Promise.all(Object.values<Started>(servers).map((server) => server.stop()));
  }
}
