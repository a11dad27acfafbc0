import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

const idle = new Set();

function startHost(env) {
  const host = fork(join(import.meta.dirname, 'command-host.js'), { env, execArgv: [], silent: true });
  for (const stream of [host.stdout, host.stderr]) stream.setEncoding('utf8');
  return host.on('exit', () => idle.delete(host));
}

/** What a stream carries up to the mark and the exit code, or up to its end. */
function readUntil(stream, endMark) {
  return new Promise((resolve) => {
    let received = '';
    const finish = (text, code) => {
      stream.off('data', onData).off('end', onEnd);
      resolve({ text, code });
    };
    const onEnd = () => finish(received);
    const onData = (piece) => {
      received += piece;
      const [text, rest] = received.split(endMark);
      if (rest?.endsWith('\n')) finish(text, Number(rest));
    };
    stream.on('data', onData).on('end', onEnd);
  });
}

/** Runs a command in a process that an earlier one has left loaded. Such a process ends with this worker. */
export async function runHosted(args, env) {
  const [host = startHost(env)] = idle;
  idle.delete(host);
  let isRunning = true;
  onTestFinished(() => void (isRunning && host.kill('SIGKILL')));

  const endMark = randomUUID();
  const reading = Promise.all([host.stdout, host.stderr].map((stream) => readUntil(stream, endMark)));
  host.send({ args, env, endMark });
  const [stdout, stderr] = await reading;
  isRunning = false;
  // A command may end the process itself, as a wrong flag does.
  if (stdout.code !== undefined) idle.add(host);
  else if (host.exitCode === null && host.signalCode === null) await once(host, 'exit');
  return { code: stdout.code ?? host.exitCode, stdout: stdout.text, stderr: stderr.text };
}
