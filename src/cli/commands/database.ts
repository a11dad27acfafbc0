import type { Command } from 'commander';
import type { Settings } from '../../server/settings/settings.js';
import { addInstallationFlags, settingsIn } from '../installation.js';
import { remark, say } from '../terminal.js';

export function addDatabaseCommands(program: Command): void {
  addInstallationFlags(
    program.command('backup <file>').description('copy the SQLite database, also while the server runs'),
  ).action(async (file: string, flags) => {
    const { backUp } = await import('../../operator/installation/backups.js');
    const warning = backUp(settingsIn(flags), file);
    if (warning) remark(`Warning: ${warning}`);
    say(`Wrote ${file}. It is of no use without the master key, so keep a copy of that too, in another place.`);
  });

  addInstallationFlags(
    program.command('restore <file>').description('replace the SQLite database with a backup; stop the server first'),
  ).action(async (file: string, flags) => {
    const { restore } = await import('../../operator/installation/backups.js');
    const aside = await restore(settingsIn(flags), file);
    say(
      `Restored ${file}, without its sessions, codes and mailed links.${aside ? ` The database that was there is now ${aside}` : ''}`,
    );
    remark(
      'Warning: all that happened after the backup is undone. Removed apps, revoked tokens, retired keys, deleted and disabled users, suspended apps, old passwords and spent recovery codes are back.',
    );
    remark('To end every token and consent, run "foyer tokens revoke --all".');
  });

  const db = program.command('db').description('move the database');
  const copy = db
    .command('copy')
    .description(
      'copy the SQLite database in --data to the empty PostgreSQL database at --database-url; stop the server first',
    );
  addInstallationFlags(copy.option('--from <sqlite:PATH>', 'the source, where it is not in the data folder')).action(
    (flags) => copyDatabase(settingsIn({ ...flags, databaseUrl: flags.from }), settingsIn(flags)),
  );

  addInstallationFlags(
    db.command('reclaim').description('use a SQLite database again after "db copy", as it was at the time of the copy'),
  ).action((flags) => reclaimDatabase(settingsIn(flags)));
}

async function reclaimDatabase(settings: Settings): Promise<void> {
  const { path, wasCopiedAway } = (await import('../../operator/installation/moving.js')).reclaimDatabase(settings);
  if (!wasCopiedAway) return say(`${path} was not copied away, so nothing was changed.`);
  say(`${path} can be used again.`);
  remark('Warning: it has nothing of what happened on PostgreSQL since the copy. Stop every server that uses that.');
}

async function copyDatabase(source: Settings, target: Settings): Promise<void> {
  const { path, counts, warnings } = await (await import('../../operator/installation/moving.js')).copyDatabase(
    source,
    target,
  );
  for (const warning of warnings) remark(`Warning: ${warning}`);
  const total = Object.values(counts).reduce((sum, count) => sum + count, 0);
  say(
    `Copied and checked ${total} rows, with ${counts.users} users. Start Foyer with this --database-url and the same master key. From now on ${path} refuses to be used.`,
  );
}
