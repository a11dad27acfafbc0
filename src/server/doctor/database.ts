import { sqlitePathOf } from '../../operator/installation/location.js';
import { refuseNewerFormat } from '../../operator/installation/reading.js';
import type { PostgresFacts } from '../../store/postgres/inspect.js';
import { type Check, failed, ok, warning } from './check.js';
import { DATABASE_SETTINGS } from './evidence.js';

export const databaseCheck: Check = {
  name: 'database',
  needs: DATABASE_SETTINGS,
  async run(evidence) {
    const postgres = await evidence.postgres();
    if (postgres?.isStandby)
      return [failed(`PostgreSQL at ${postgres.place} is a standby, so nobody can log in. Name the primary.`)];
    if (postgres?.isReadOnly)
      return [failed(`PostgreSQL at ${postgres.place} is read-only. Turn off its default_transaction_read_only.`)];
    if (postgres?.installation) refuseNewerFormat(postgres.installation.format);
    if (postgres?.missingGrant)
      return [
        failed(`${postgres.role} lacks rights in PostgreSQL. As the tables' owner, run: ${postgres.missingGrant}`),
      ];
    const { format, isCopiedAway, warnings } = await evidence.database();
    const name = postgres ? describe(postgres) : `SQLite at ${sqlitePathOf(evidence.settings)}`;
    if (isCopiedAway && !postgres)
      return [
        failed(
          `${name} was copied to PostgreSQL. Give the --database-url that the server has, or go back with "foyer db reclaim".`,
        ),
      ];
    return [ok(`${name}, in format ${format}.`), ...warnings.map(warning)];
  },
};

function describe({ version, place, role, isPooled, usesTls, usesSocket }: PostgresFacts): string {
  const way = usesSocket ? 'by a socket' : usesTls ? 'with TLS' : 'without TLS';
  return `PostgreSQL ${version} at ${place}, as ${role}, ${isPooled ? 'through a pooler' : 'directly'}, ${way}`;
}
