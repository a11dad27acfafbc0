import type { Command } from 'commander';
import { auditEvents } from '../../access/audit.js';
import { type AuditQuery, readAuditEvents } from '../../operator/audit-record.js';
import { BadFieldError } from '../../operator/refusals.js';
import { SetupError } from '../../platform/setup-error.js';
import type { FoundEvent } from '../../store/access/audit.js';
import { type CommandDeps, onInstallation } from '../installation.js';
import { choiceOption, isoTime, JSON_FLAG, type ListOptions, printList } from '../terminal.js';

interface Options extends ListOptions, AuditQuery {
  limit: string;
}

export function addAuditCommand(program: Command): void {
  const audit = program
    .command('audit')
    .description('list security events, newest first')
    .option('--user <email>', 'only this user; a deleted one goes by the id in the list')
    .addOption(choiceOption('--event <name>', 'only this kind', auditEvents))
    .option('--actor <name>', 'only what this admin key or admin did')
    .option('--since <date>', 'only from this ISO date or time on')
    .option('--until <date>', 'only through this ISO date, or before this time')
    .option('--limit <N>', 'at most this many', '100')
    .option(...JSON_FLAG);
  onInstallation(audit, list);
}

async function list(deps: CommandDeps, _args: string[], options: Options): Promise<void> {
  if (!/^[1-9]\d{0,5}$/.test(options.limit)) throw new SetupError('Give --limit a whole number from 1 to 999999.');
  const pages = await readAuditEvents(deps, options, Number(options.limit)).catch((error: unknown) => {
    throw error instanceof BadFieldError ? new SetupError(`--${error.field} will not do. ${error.remedy}`) : error;
  });
  await printList(rowsOf(pages), options);
}

async function* rowsOf(pages: AsyncIterable<FoundEvent[]>): AsyncGenerator<Record<string, string | null>[]> {
  for await (const events of pages)
    yield events.map(({ at, event, email, userId, subject, address, actor }) => ({
      at: isoTime(at),
      event,
      user: email ?? userId,
      subject,
      ipAddress: address,
      actor,
    }));
}
