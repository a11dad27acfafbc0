import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { type Command, Option } from 'commander';
import type { ExportFormat } from '../../operator/transfer/export.js';
import { sourceTitles } from '../../operator/transfer/sources/names.js';
import { errorCodeOf, reasonOf, SetupError } from '../../platform/setup-error.js';
import type { ImportFlags } from '../importing.js';
import { type CommandDeps, onInstallation } from '../installation.js';
import { remark, say, YES_FLAG } from '../terminal.js';

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function addUserTransferCommands(users: Command): void {
  const importing = users
    .command('import <file>')
    .allowExcessArguments()
    .description(
      "add users from another product's export, or from CSV, JSON or a workbook; more files may follow the first",
    )
    .option('--dry-run', 'show how the file is read, and change nothing')
    .option('--try <email>', "check a password from standard input against that user's row, and change nothing")
    .option('--from <source>', `where it is not recognised: ${Object.keys(sourceTitles).join(', ')}`)
    .option('--map <column=field>', "read a column as a field, as in 'Customer ID=account_id'; repeatable", collect)
    .option(
      '--map-value <column:value=meaning>',
      "say what a status means, as in 'status:pending=disabled'; repeatable",
      collect,
    )
    .option('--ignore <column>', 'leave a column out; repeatable', collect)
    .option('--sheet <name>', 'where several sheets of a workbook hold users')
    .option('--hash-config <file>', "Firebase's password hash parameters")
    .option('--pepper <text>', 'what the old system added to each password; others on this machine can see a flag')
    .addOption(new Option('--pepper-file <file>', 'the same, from a file').conflicts('pepper'))
    .option('--update', 'change the users that differ from the file, but no password that was changed here')
    .option('--restore-deleted', 'also add users who were deleted here')
    .option('--allow-no-password', 'take rows with an account id and no password as people who sign in elsewhere')
    .option('--encoding <name>', 'such as windows-1251, where it is not UTF-8, UTF-16 or Windows-1252')
    .option(YES_FLAG[0], 'on a terminal, do not ask before second factors are dropped');
  onInstallation<ImportFlags>(importing, async (deps, files, flags) =>
    (await import('../importing.js')).runImport(deps, files, flags),
  );
  const format = new Option(
    '--format <format>',
    'the default is jsonl for a .jsonl or .json file, xlsx for an .xlsx file, and csv otherwise',
  ).choices(['csv', 'jsonl', 'xlsx']);
  onInstallation(
    users
      .command('export [file]')
      .description('write every user, with their password hash, to a new file or standard output')
      .addOption(format),
    runExport,
  );
}

function formatOf(file: string, chosen: ExportFormat | undefined): ExportFormat {
  const isWorkbook = /\.xlsx$/i.test(file);
  if (/\.(xls[mb]?|ods|numbers)$/i.test(file) || (isWorkbook && (chosen ?? 'xlsx') !== 'xlsx'))
    throw new SetupError(`${file} would not hold what its name says. Name it .xlsx for a workbook, or .csv or .jsonl.`);
  return chosen ?? (isWorkbook ? 'xlsx' : /\.(jsonl?|ndjson)$/i.test(file) ? 'jsonl' : 'csv');
}

async function runExport(deps: CommandDeps, [file]: string[], options: { format?: ExportFormat }): Promise<void> {
  const { exportUsers } = await import('../../operator/transfer/export.js');
  const { pieces, notes } = await exportUsers(deps, formatOf(file ?? '', options.format));
  await (file ? writeNewFile(file, pieces) : pipeline(pieces, process.stdout, { end: false }));
  for (const note of notes) remark(note);
}

async function writeNewFile(file: string, pieces: AsyncIterable<string> | Buffer[]): Promise<void> {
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
