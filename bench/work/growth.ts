import { join } from 'node:path';
import { sweepExpiredRows } from '../../src/operator/installation/sweep.js';
import { HOUR } from '../../src/platform/clock.js';
import { readSettings } from '../../src/server/settings/settings.js';
import { connectSqlite } from '../../src/store/sqlite/driver.js';
import { apiWorkloads, type Contender, logIn } from '../contenders/contender.js';
import { startFoyer } from '../contenders/foyer.js';
import { type FoyerData, onInstallation, sqliteData } from '../contenders/foyer-data.js';
import { USUAL } from '../contenders/population.js';
import { atMost, report } from '../rig/figures.js';
import { crowd, cycle, prepareWrk } from '../rig/load.js';
import { withServers } from '../rig/servers.js';

const REFRESHES = 1_000_000;
const LOGINS = 100_000;

export function sizeOf({ data }: Pick<FoyerData, 'data'>): { rows: number; pages: number } {
  const database = connectSqlite(join(data, 'foyer.db'));
  const count = (query: string): number => Number(database.prepare(query).pluck().get());
  const tables = database.prepare("select name from sqlite_master where type = 'table'").pluck().all();
  const size = {
    rows: tables.reduce<number>((sum, table) => sum + count(`select count(*) from ${table}`), 0),
    pages: count('pragma page_count'),
  };
  database.close();
  return size;
}

/** The server's own sweep, as it would run two hours on. */
function sweep(data: FoyerData): Promise<void> {
  const later = { now: (): number => Date.now() + 2 * HOUR };
  return onInstallation(data, (deps) =>
    sweepExpiredRows({ ...deps, clock: later }, readSettings({}).auditDays, () => false),
  );
}

function logInRepeatedly(foyer: Contender, count: number): Promise<void> {
  const nextUser = cycle(foyer.users);
  return crowd(() => logIn(foyer, nextUser()), { count });
}

async function refreshRepeatedly(foyer: Contender): Promise<void> {
  const round = await prepareWrk(foyer, apiWorkloads.Refresh(foyer));
  for (let done = 0; done < REFRESHES; ) done += (await round({ seconds: 5 })).perSecond * 5;
}

export async function benchGrowth(): Promise<void> {
  const data = await sqliteData(USUAL);
  const serve = (work: (foyer: Contender) => Promise<void>): Promise<void> =>
    withServers({ foyer: () => startFoyer(data) }, ({ foyer }) => work(foyer));

  // An app's first login of the day adds a row to its metrics, so each user logs in once before the count.
  await serve((foyer) => logInRepeatedly(foyer, foyer.users.length));
  await sweep(data);
  const before = sizeOf(data);
  await serve(refreshRepeatedly);
  const refreshed = sizeOf(data);
  await serve((foyer) => logInRepeatedly(foyer, LOGINS));
  const unswept = sizeOf(data);
  await sweep(data);

  report('Database growth', {
    Before: `${before.rows} rows in ${before.pages} pages`,
    'A million refreshes': `rows added: ${atMost(refreshed.rows - before.rows, 0)}, pages added: ${atMost(refreshed.pages - before.pages, 0)}`,
    '100,000 logins': `rows added: ${unswept.rows - refreshed.rows}`,
    'After a sweep': `rows added: ${atMost(sizeOf(data).rows - before.rows, 0)}`,
  });
}
