import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { runHosted } from './shortcuts/hosted-commands.js';

export const ROOT = join(import.meta.dirname, '../..');

/** The machine's own curl comes first, where it has one. */
export const PATH_WITH_CURL = `${process.env.PATH}:${ROOT}/test/support/bin`;

/** Without the machine's own settings. Its extra authorities mean nothing on loopback, and Node is slow to read them. */
function environmentWith(env) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(FOYER_|NODE_EXTRA_CA_CERTS$)/.test(name));
  return { ...Object.fromEntries(inherited), ...env };
}

/** Runs a real process, which ends with the test at the latest. With `asGroup`, signals reach its children too. */
function spawnProgram(program, args, { env, cwd, asGroup } = {}) {
  const child = spawn(program, args, { cwd, detached: asGroup, env: environmentWith(env) });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  const stop = (signal = 'SIGTERM') => {
    if (asGroup && child.exitCode === null) process.kill(-child.pid, signal);
    else child.kill(signal);
    return ended;
  };
  onTestFinished(async () => {
    const force = setTimeout(() => child.kill('SIGKILL'), 8000);
    await stop();
    clearTimeout(force);
  });

  async function waitFor(pattern) {
    while (!pattern.test(output.stdout)) {
      const result = await Promise.race([once(child.stdout, 'data'), ended]);
      if ('code' in result && !pattern.test(output.stdout))
        throw new Error(`It ended early: ${output.stdout}${output.stderr}`);
    }
    return pattern.exec(output.stdout);
  }
  const childIds = () =>
    readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8').trim().split(' ').map(Number);
  return { child, childIds, output, ended, stop, waitFor };
}

/** These processes end too soon to win back what V8's optimising compiler costs. */
export const spawnNode = (script, args, options) =>
  spawnProgram(process.execPath, ['--no-opt', script, ...args], options);
export const spawnFoyer = (args, options) => spawnNode(join(ROOT, 'dist/lib/cli.js'), args, options);

/** Runs a command to its end. A server, a folder or a variable that is not Foyer's own takes a new process. */
export function runFoyer(args, { env = {}, ...options } = {}) {
  const needsNewProcess =
    ['serve', 'demo', 'mock'].includes(args[0]) ||
    Object.keys(options).length > 0 ||
    Object.keys(env).some((name) => !name.startsWith('FOYER_'));
  return needsNewProcess ? spawnFoyer(args, { env, ...options }).ended : runHosted(args, environmentWith(env));
}

export async function serve(args, options) {
  const process = spawnFoyer(['serve', '--port', '0', ...args], options);
  const [, port] = await process.waitFor(/listening on \S+ port (\d+)/);
  return { ...process, url: `http://127.0.0.1:${port}` };
}

/** With `npxIn`, it is the demo of the package that is installed in that folder. */
export async function demo(args = [], { npxIn } = {}) {
  const command = ['demo', '--port', '0', ...args];
  const process = npxIn
    ? spawnProgram('npx', ['--no', 'foyer', ...command], { cwd: npxIn, asGroup: true })
    : spawnFoyer(command);
  const [, siteUrl, email, password, url] = await process.waitFor(
    /Sample site +(\S+)\s+Email +(\S+)\s+Password +(\S+).*provider is at (\S+)\s.*Ctrl\+C/s,
  );
  return { ...process, siteUrl, url, account: { email, password } };
}

export async function mock(args = [], options = undefined) {
  const process = spawnFoyer(['mock', '--port', '0', ...args], options);
  const [, url] = await process.waitFor(/is ready at (\S+)\s.*Ctrl\+C/s);
  return { ...process, url };
}
