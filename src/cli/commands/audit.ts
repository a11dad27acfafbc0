import { type Command, Option } from 'commander';
import { auditEvents } from '../../access/audit.js';
import { findAuditEvents } from '../../operator/audit-record.js';
import { SetupError } from '../../platform/setup-error.js';
import { type CommandDeps, onInstallation } from '../installation.js';
import { isoTime, JSON_FLAG, type ListOptions, printList } from '../terminal.js';

const ISO_TIME =
  /^\d{4}-\d\d-\d\d([T ]\d\d?:\d\d(:\d\d(\.\d+)?)?)? ?(Z|UTC|GMT|(?<=:.*)[+-]([01]\d|2[0-3])(:?[0-5]\d)?)?$/i;

interface Options extends ListOptions {
  user?: string;
  event?: string;
  since?: string;
  limit: string;
}

export function addAuditCommand(program: Command): void {
  const audit = program
    .command('audit')
    .description('list security events, newest first')
    .option('--user <email>', 'only this user; a deleted one goes by the id in the list')
    .addOption(new Option('--event <name>', 'only this kind').choices(auditEvents))
    .option('--since <date>', 'only from this ISO date or time on')
    .option('--limit <N>', 'at most this many', '100')
    .option(...JSON_FLAG);
  onInstallation(audit, list);
}

async function list(deps: CommandDeps, _args: string[], options: Options): Promise<void> {
  const since = options.since === undefined ? 0 : timeOf(options.since.trim());
  if (!/^[1-9]\d{0,5}$/.test(options.limit)) throw new SetupError('Give --limit a whole number from 1 to 999999.');
  const records = await findAuditEvents(deps, {
    user: options.user,
    event: options.event,
    since,
    limit: Number(options.limit),
  });
  await printList(
    [
      records.map(({ at, event, email, userId, subject, address }) => ({
        at: isoTime(at),
        event,
        user: email ?? userId,
        subject,
        ipAddress: address,
      })),
    ],
    options,
  );
}

function timeOf(typed: string): number {
  const [day, time] = [typed.slice(0, 10), Date.parse(typed)];
  // The parser takes 31 February for a day in March, and "2026-02-28 junk" for one in June.
  if (ISO_TIME.test(typed) && !Number.isNaN(time) && new Date(day).toJSON()?.startsWith(`${day}T`)) return time;
  throw new SetupError('Give --since a day that exists, as 2026-01-31 or as 2026-01-31T08:00Z.');
}
