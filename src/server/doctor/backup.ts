import { DAY } from '../../platform/clock.js';
import { MAX_BACKUP_AGE_IN_DAYS } from '../../platform/limits.js';
import { type Check, ok, skipped, warning } from './check.js';
import { DATABASE_SETTINGS, ifAvailable } from './evidence.js';

const REMEDY = 'Run "foyer backup FILE" every day, and keep a copy of the master key in another place.';

export const backupCheck: Check = {
  name: 'backup',
  needs: DATABASE_SETTINGS,
  async run(evidence) {
    if (evidence.settings.databaseUrl?.postgres)
      return [skipped("Foyer cannot see PostgreSQL's backups. Check that pg_dump or your provider makes them.")];
    const database = await ifAvailable(evidence.database());
    if (!database) return [skipped('It needs the database.')];
    if (!database.backedUpAt) return [warning(`None is on record. ${REMEDY}`)];
    const days = Math.floor((Date.now() - database.backedUpAt) / DAY);
    return days > MAX_BACKUP_AGE_IN_DAYS
      ? [warning(`The last one is ${days} days old. ${REMEDY}`)]
      : [ok(`The last one was made at ${new Date(database.backedUpAt).toISOString()}.`)];
  },
};
