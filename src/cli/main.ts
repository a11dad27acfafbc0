#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { SetupError } from '../platform/setup-error.js';
import { addAppsCommand } from './apps.js';
import { addDemoCommand } from './demo.js';
import { addServeCommand } from './serve.js';
import { addUsersCommand } from './users.js';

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
addDemoCommand(program);
addUsersCommand(program);
addAppsCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof SetupError)) throw error;
  printError(error.message);
  process.exitCode = 1;
}
