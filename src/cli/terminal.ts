import { once } from 'node:events';
import { createInterface } from 'node:readline/promises';

import { text as readAll } from 'node:stream/consumers';
import { Option } from 'commander';
import { SetupError } from '../platform/setup-error.js';

type Row = Record<string, string | number | boolean | string[] | null>;

export interface ListOptions {
  json?: boolean;
}

export const JSON_FLAG = ['--json', 'print a JSON array'] as const;
export const YES_FLAG = ['--yes', 'do not ask first'] as const;

export function say(line: string): void {
  process.stdout.write(`${line}\n`);
}

/** On standard error, so that it stays out of what a script reads. */
export function remark(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export function isoTime(time: number): string {
  return new Date(time).toISOString();
}

/** Users' text must not be able to send commands to the operator's terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

function cellText(value: Row[string] | undefined): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return printable([value ?? []].flat().join(' ')) || '-';
}

/** Prints page by page, so that a million rows take no more memory than a few. The first page sets the widths. */
export async function printList(pages: AsyncIterable<Row[]> | Row[][], { json }: ListOptions): Promise<void> {
  let widths: number[] | undefined;
  for await (const rows of pages) {
    if (!rows[0]) continue;
    const columns = Object.keys(rows[0]);
    const table = rows.map((row) => columns.map((column) => cellText(row[column])));
    if (!widths) table.unshift(columns.map((column) => column.replace(/[A-Z]/g, ' $&').toUpperCase()));
    const opening = widths ? ',\n' : '[\n';
    widths ??= columns.map((_column, index) =>
      table.reduce((widest, cells) => Math.max(widest, cells[index]?.length ?? 0), 0),
    );
    const lines = table.map(
      (cells) =>
        `${cells
          .map((cell, index) => cell.padEnd(widths?.[index] ?? 0))
          .join('  ')
          .trimEnd()}\n`,
    );
    if (!process.stdout.write(json ? opening + rows.map((row) => JSON.stringify(row)).join(',\n') : lines.join('')))
      await once(process.stdout, 'drain');
  }
  if (json) say(widths ? '\n]' : '[]');
  else if (!widths) remark('There are none.');
}

/** Says what is about to happen, and goes on only with a yes. */
export async function confirm(consequence: string, { yes }: { yes?: boolean }): Promise<void> {
  remark(consequence);
  if (yes) return;
  if (!process.stdin.isTTY) throw new SetupError('Nothing was changed. Add --yes to go ahead.');
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question('Go ahead? [y/N] ').catch(() => '');
  terminal.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new SetupError('Nothing was changed.');
}

/** A flag with one of a few words, in any letter case. */
export function choiceOption(flags: string, help: string, choices: readonly string[]): Option {
  const option = new Option(flags, help).choices(choices);
  const check = option.parseArg as (typed: string, previous: unknown) => string;
  return option.argParser((typed, previous) => check(typed.trim().toLowerCase(), previous));
}

/** All of standard input, or from a terminal one line, which is not shown. */
export async function readPassword(prompt: string): Promise<string> {
  if (!process.stdin.isTTY) return (await readAll(process.stdin)).replace(/\r?\n$/, '');
  process.stderr.write(printable(prompt));
  const terminal = createInterface({ input: process.stdin, terminal: true });
  const ended = once(terminal, 'close').then(() => '');
  const typed = await Promise.race([terminal.question('').catch(() => ''), ended]);
  terminal.close();
  process.stderr.write('\n');
  return typed;
}
