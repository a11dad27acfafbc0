#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { errorCodeOf, reasonOf, SetupError } from '../platform/setup-error.js';
import { addServeCommand } from './commands/serve.js';

const { version } = createRequire(import.meta.url)('foyer-login/package.json') as { version: string };

function printError(message: string): void {
  process.stderr.write(`foyer: ${message.replace(/\s+/g, ' ').trim()}\n`);
}

const program = new Command('foyer')
  .description('A self-hosted "Login with your brand" service.')
  .version(version)
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({
    // A mistyped flag is repeated in the message, and its value may be a key.
    outputError: (message) =>
      printError(`${message.replace(/^error: /, '').replace(/(--[\w-]+)=[^\n]*'/, "$1'")} (see --help)`),
  });
addServeCommand(program);
// A server starts sooner without the code of the others.
if (process.argv[2] !== 'serve') (await import('./other-commands.js')).addOtherCommands(program);

// A reader such as `head` may stop early, which is no failure.
process.stdout.on('error', (error) => {
  if (errorCodeOf(error) === 'EPIPE') process.exit(process.exitCode ?? 0);
  printError(`Cannot write the output: ${reasonOf(error)}. It is not complete.`);
  process.exit(1);
});

try {
  await program.parseAsync();
} catch (error) {
  const message =
    error instanceof SetupError
      ? error.message
      : (await import('../operator/installation/open.js')).describeDatabaseFailure(error);
  if (message === undefined) throw error;
  printError(message);
  process.exitCode = 1;
}
