// What `users import` reads from its flags, and prints. It loads only for that command.

import { parseChoices } from '../operator/transfer/columns/choices.js';
import { countOf, type Findings, findingsOf } from '../operator/transfer/findings.js';
import { Import, type ImportWatcher } from '../operator/transfer/import.js';
import { checkedEncoding } from '../operator/transfer/reading/text-stream.js';
import { parseHashConfig } from '../operator/transfer/rows/hash-config.js';
import type { ReadingOptions } from '../operator/transfer/rows/user-file.js';
import { sourceNamed, sourceTitles } from '../operator/transfer/sources/names.js';
import type { RowPlace } from '../operator/transfer/storing/refusal-log.js';
import { Survey } from '../operator/transfer/survey.js';
import { summaryOf } from '../operator/transfer/totals.js';
import { tryPassword } from '../operator/transfer/try-password.js';
import { SECOND } from '../platform/clock.js';
import { fileAt } from '../platform/files/given-file.js';
import { readTextFile } from '../platform/files/text-file.js';
import { SetupError } from '../platform/setup-error.js';
import type { CommandDeps } from './installation.js';
import { abortOnStopSignal } from './stop-signal.js';
import { confirm, printList, readPassword, remark, say } from './terminal.js';

const PROGRESS_INTERVAL = 2 * SECOND;
const MAX_SECRET_FILE_BYTES = 16 * 1024;

export interface ImportFlags
  extends Partial<Record<'dryRun' | 'update' | 'restoreDeleted' | 'allowNoPassword' | 'yes', boolean>>,
    Partial<Record<'try' | 'from' | 'sheet' | 'hashConfig' | 'pepper' | 'pepperFile' | 'encoding', string>>,
    Partial<Record<'map' | 'mapValue' | 'ignore', string[]>> {}

function readingOptionsOf(flags: ImportFlags): ReadingOptions {
  const { from, encoding, hashConfig, pepperFile, sheet, allowNoPassword } = flags;
  const source = from === undefined ? undefined : sourceNamed(from);
  if (from !== undefined && !source)
    throw new SetupError(`There is no source "${from}". Use one of: ${Object.keys(sourceTitles).join(', ')}.`);
  const pepper =
    pepperFile === undefined
      ? flags.pepper
      : readTextFile(pepperFile, 'pepper file', MAX_SECRET_FILE_BYTES).replace(/\n+$/, '');
  if (pepper === '') throw new SetupError('The pepper is empty. If the old system had none, leave the flag out.');
  return {
    from: source,
    sheet,
    allowNoPassword,
    pepper,
    encoding: encoding === undefined ? undefined : checkedEncoding(encoding),
    choices: parseChoices(flags.map ?? [], flags.ignore ?? [], flags.mapValue ?? []),
    hashConfig:
      hashConfig === undefined
        ? undefined
        : parseHashConfig(readTextFile(hashConfig, 'hash config', MAX_SECRET_FILE_BYTES), hashConfig),
  };
}

/** Shows what `line` gives, at most every so often. */
function progressOf(line: () => string): () => void {
  let shownAt = Date.now();
  return () => {
    if (Date.now() - shownAt < PROGRESS_INTERVAL) return;
    shownAt = Date.now();
    remark(line());
  };
}

export async function runImport(deps: CommandDeps, paths: string[], flags: ImportFlags): Promise<void> {
  const options = readingOptionsOf(flags);
  const password = flags.try === undefined ? '' : await readPassword(`The password of ${flags.try}: `);
  if (flags.try !== undefined && !password) throw new SetupError('--try needs the password on standard input.');
  let showReading = progressOf(() => 'Checking the whole file before anything is stored…');
  const survey = await Survey.ofFiles(paths.map(fileAt), options, deps.clock.now(), () => showReading());
  showReading = () => undefined;
  try {
    const findings = findingsOf(survey);
    if (!survey.failure) await tell(findings, flags);
    if (flags.try === undefined) return await importAll(deps, survey, flags);
    if (survey.failure) throw survey.failure;
    const { matches, message } = await tryPassword(survey, flags.try, password);
    (matches ? say : remark)(`${message} Nothing was changed.`);
    if (!matches) process.exitCode = 1;
  } finally {
    survey.close();
  }
}

async function tell({ notes, columns, ignored, warning, questions }: Findings, flags: ImportFlags): Promise<void> {
  for (const note of [...notes, ...(ignored ? [ignored] : [])]) remark(note);
  const isTrying = flags.try !== undefined;
  const read = columns.filter(({ field }) => field !== 'ignore');
  if (flags.dryRun && !isTrying && read.length > 0) {
    await printList([read.map(({ heading, field }) => ({ column: heading, readAs: field }))], {});
    say('');
  }
  // What a column means has no bearing on a password.
  const open = questions
    .filter(({ heading }) => !isTrying || !heading)
    .map(({ cause, remedy }) => `${cause} ${remedy}`);
  for (const question of open.slice(0, -1)) remark(question);
  if (open.length > 0) throw new SetupError(`${open.at(-1)} Nothing was imported.`);
  if (warning && !isTrying)
    await confirm(`Warning: ${warning}`, { yes: flags.yes || flags.dryRun || !process.stdin.isTTY });
}

async function importAll(deps: CommandDeps, survey: Survey, flags: ImportFlags): Promise<void> {
  const stopping = new AbortController();
  const { dryRun = false, update, restoreDeleted } = flags;
  const options = { dryRun, update, restoreDeleted, signal: stopping.signal };
  const name = ({ file, where }: RowPlace, text: string): void => remark(`${file}, ${where}: ${text}`);
  const progress = progressOf(() => `So far: ${summaryOf(job.totals, options)}`);
  const watcher: ImportWatcher = { refused: name, remarked: name, progress };
  const job: Import = new Import(deps, survey, watcher, options);
  const { totals } = job;
  const stopListening = abortOnStopSignal(stopping, new SetupError('The import was stopped. Run it again to go on.'));
  try {
    await job.run();
    if (dryRun && totals.added > 0) await showFirstUsers(job);
    if (totals.keptPasswords > 0)
      remark(
        `${countOf(totals.keptPasswords, 'user keeps', 'users keep')} the password that was set here, and not the file's.`,
      );
    if (totals.differing > 0 && !update) remark('To store what the file has for those that differ, add --update.');
    if (totals.passwordless > 0 && !dryRun)
      remark(
        `${countOf(totals.passwordless, 'user has', 'users have')} no password, and will need a reset or another way in.`,
      );
    if (totals.refused > 0) process.exitCode = 1;
  } finally {
    stopListening();
    say(`${summaryOf(totals, options)}.${dryRun ? ' Nothing was changed.' : ''}`);
  }
}

async function showFirstUsers({ firstUsers, totals }: Import): Promise<void> {
  const keys = Object.keys(firstUsers[0] ?? {}).filter((key) => firstUsers.some((user) => user[key] !== null));
  await printList([firstUsers.map((user) => Object.fromEntries(keys.map((key) => [key, user[key] ?? null])))], {});
  const { disabled, unconfirmed, passwordless } = totals;
  say(`\nOf those to add: ${disabled} disabled, ${unconfirmed} unconfirmed, ${passwordless} without a password.`);
}
