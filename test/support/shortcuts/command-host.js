// A process that runs one `foyer` command after another from the built package, and so loads its modules only once.
import { readFileSync } from 'node:fs';

const cli = new URL('../../../dist/lib/cli.js', import.meta.url);
const [, main] = /import\("(.+?)"\)/.exec(readFileSync(cli, 'utf8'));
let runs = 0;

process.on('message', async ({ args, env, endMark }) => {
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  process.argv.splice(1, Infinity, cli.pathname, ...args);
  process.stdout.removeAllListeners('error');

  // A command is over when its own process would end, so one that leaves something open hangs here too.
  process.channel.unref();
  process.once('beforeExit', () => {
    const code = process.exitCode ?? 0;
    process.exitCode = undefined;
    process.channel.ref();
    for (const stream of [process.stdout, process.stderr]) stream.write(`${endMark}${code}\n`);
  });
  // Under a new address the module runs again, while those that it imports stay loaded.
  await import(new URL(`${main}?run=${++runs}`, cli));
});
