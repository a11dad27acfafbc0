import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { type Command, Option } from 'commander';
import type { ImportTotals } from '../../operator/transfer/import.js';
import { SECOND } from '../../platform/clock.js';
import { fileAt } from '../../platform/files/given-file.js';
import { errorCodeOf, reasonOf, SetupError } from '../../platform/setup-error.js';
import { type CommandDeps, onInstallation } from '../installation.js';
import { remark, say } from '../terminal.js';

const PROGRESS_INTERVAL = 2 * SECOND;

export function addUserTransferCommands(users: Command): void {
  const importing = users
    .command('import <file>')
    .description('add users from CSV or JSON Lines; those already there are left as they are')
    .option('--dry-run', 'check the file and change nothing')
    .option('--allow-no-password', 'also add rows with an account id and no password, for people who sign in elsewhere')
    .option('--encoding <name>', 'such as windows-1251, where it is not UTF-8, UTF-16 or Windows-1252');
  onInstallation(importing, runImport);
  const format = new Option(
    '--format <format>',
    'the default is jsonl for a .jsonl or .json file, and csv otherwise',
  ).choices(['csv', 'jsonl']);
  onInstallation(
    users
      .command('export [file]')
      .description('write every user, with their password hash, to a new file or standard output')
      .addOption(format),
    runExport,
  );
}

async function runImport(
  deps: CommandDeps,
  [file = '']: string[],
  {
    dryRun = false,
    allowNoPassword = false,
    encoding: given,
  }: { dryRun?: boolean; allowNoPassword?: boolean; encoding?: string },
): Promise<void> {
  const [{ importUsers, summaryOf }, { readRows }, { encodingOf }] = await Promise.all([
    import('../../operator/transfer/import.js'),
    import('../../operator/transfer/read-rows.js'),
    import('../../operator/transfer/text-stream.js'),
  ]);
  const encoding = given === undefined ? await encodingOf(fileAt(file)) : checkedEncoding(given);
  if (given === undefined && encoding === 'windows-1252')
    remark('The file is not UTF-8, so it is read as Windows-1252. For another code page, give --encoding.');

  let shownAt = Date.now();
  const watcher = {
    refused: (line: number, cause: string): void => remark(`${file}, line ${line}: ${cause}`),
    progress(totals: ImportTotals): void {
      if (Date.now() - shownAt < PROGRESS_INTERVAL) return;
      shownAt = Date.now();
      remark(`So far: ${summaryOf(totals, dryRun)}`);
    },
  };
  const totals = await importUsers(deps, readRows(fileAt(file), encoding, remark), watcher, {
    dryRun,
    allowNoPassword,
  });
  say(`${summaryOf(totals, dryRun)}.${dryRun ? ' Nothing was changed.' : ''}`);
  if (totals.refused > 0) process.exitCode = 1;
}

function checkedEncoding(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw new SetupError(`There is no encoding "${name}". Use a name such as utf-8, windows-1251 or shift_jis.`);
  }
}

async function runExport(deps: CommandDeps, [file]: string[], options: { format?: 'csv' | 'jsonl' }): Promise<void> {
  const { exportUsers } = await import('../../operator/transfer/export.js');
  const pieces = await exportUsers(deps, options.format ?? (/\.(jsonl?|ndjson)$/i.test(file ?? '') ? 'jsonl' : 'csv'));
  if (!file) return pipeline(pieces, process.stdout, { end: false });
  try {
    await pipeline(pieces, createWriteStream(file, { flags: 'wx', mode: 0o600 }));
  } catch (error) {
    throw new SetupError(
      errorCodeOf(error) === 'EEXIST'
        ? `${file} exists. Choose a new name.`
        : `Cannot write ${file}: ${reasonOf(error)}. It is not complete.`,
    );
  }
  say(`Wrote ${file}. It holds password hashes, so keep it safe.`);
}
