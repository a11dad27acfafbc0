import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { send } from '../../bench/rig/calls.js';
import { freePort } from '../../scripts/free-port.js';

const THIS_BUILD = new URL('../../lib/cli.js', import.meta.url).pathname;
const running = new Set<ChildProcess>();
process.on('exit', () => {
  for (const child of running) child.kill('SIGKILL');
});

/** One `foyer serve`, which can be killed and started again. */
export class FoyerNode {
  /** Set while it takes requests. */
  port: number | undefined;
  /** For Node itself, from the next start. */
  nodeFlags: string[] = [];
  #child: ChildProcess | undefined;
  readonly #flags: string[];
  readonly #logPath: string;
  readonly #program: string;

  constructor(flags: string[], logPath: string, program: string = THIS_BUILD) {
    this.#flags = flags;
    this.#logPath = logPath;
    this.#program = program;
  }

  get isRunning(): boolean {
    return this.#child !== undefined && running.has(this.#child);
  }

  /** Resolves once it is ready, or has been killed on the way. */
  async start(): Promise<void> {
    const port = await freePort();
    const log = openSync(this.#logPath, 'a');
    const args = [
      ...this.nodeFlags,
      this.#program,
      'serve',
      ...this.#flags,
      '--log-level',
      'warn',
      '--port',
      String(port),
    ];
    const child = spawn(process.execPath, args, { env: {}, stdio: ['ignore', log, log] });
    closeSync(log);
    this.#child = child;
    running.add(child);
    child.on('exit', () => running.delete(child));
    while ((await send(port, { path: '/readyz' }).catch(() => undefined))?.status !== 200) {
      if (child.killed) return;
      if (!running.has(child)) throw new Error(`A node did not start: ${this.log().slice(-600)}`);
      await sleep(40);
    }
    if (!child.killed) this.port = port;
  }

  async stop(signal: 'SIGKILL' | 'SIGTERM'): Promise<void> {
    this.port = undefined;
    if (!this.#child || !this.isRunning) return;
    this.#child.kill(signal);
    await once(this.#child, 'exit');
  }

  log(): string {
    return readFileSync(this.#logPath, 'utf8');
  }

  usage(): { megabytes: number; files: number } {
    const folder = `/proc/${this.#child?.pid}`;
    const kilobytes = Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`${folder}/status`, 'utf8'))?.[1]);
    return { megabytes: Math.round((kilobytes * 1024) / 1e6), files: readdirSync(`${folder}/fd`).length };
  }
}
