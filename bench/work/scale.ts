import { statSync } from 'node:fs';
import { join } from 'node:path';
import { apiWorkloads, type Contender } from '../contenders/contender.js';
import { startFoyer } from '../contenders/foyer.js';
import { type FoyerData, sqliteData } from '../contenders/foyer-data.js';
import { TENFOLD, USUAL } from '../contenders/population.js';
import { atLeast, atMost, describeSpeed, inTurns, report, rounded, type Speed } from '../rig/figures.js';
import { prepareWrk, type Workload } from '../rig/load.js';
import { withServers } from '../rig/servers.js';
import { loginRound } from './login.js';
import { startRound } from './start.js';

/** The overview, an application's settings and its metrics, for a member of each company. */
function consolePages(_foyer: Contender, { consoles }: FoyerData): Workload {
  return {
    marker: '>App ',
    calls: consoles.map(({ applicationId, name, cookie }, index) => {
      const paths = [
        '/console',
        `/console/applications/${applicationId}`,
        `/console/applications/${applicationId}/metrics`,
      ];
      return { path: paths[index % paths.length] as string, headers: { cookie }, expected: `>${name}<` };
    }),
  };
}

function compare(name: string, { usual, tenfold }: Record<'usual' | 'tenfold', Speed>): void {
  report(`${name}, with ten times the data`, {
    Usual: describeSpeed(usual),
    Tenfold: describeSpeed(tenfold),
    Share: atLeast(tenfold.perSecond / usual.perSecond, 0.8),
  });
}

export async function benchScale(): Promise<void> {
  const data = { usual: await sqliteData(USUAL), tenfold: await sqliteData(TENFOLD) };
  const starts = { usual: () => startFoyer(data.usual), tenfold: () => startFoyer(data.tenfold) };
  await withServers(starts, async ({ usual, tenfold }) => {
    for (const [name, workloadOf] of Object.entries({ ...apiWorkloads, 'Console pages': consolePages })) {
      const turns = {
        usual: await prepareWrk(usual, workloadOf(usual, data.usual)),
        tenfold: await prepareWrk(tenfold, workloadOf(tenfold, data.tenfold)),
      };
      compare(name, await inTurns(turns));
    }
    compare("A remembered user's login", await inTurns({ usual: loginRound(usual), tenfold: loginRound(tenfold) }));
  });

  const started = await inTurns({ usual: startRound(starts.usual), tenfold: startRound(starts.tenfold) });
  const describe = (size: keyof typeof data): string =>
    `${rounded(started[size].ms)} ms, with a file of ${rounded(statSync(join(data[size].data, 'foyer.db')).size / 1e6)} MB`;
  report('Start to ready, with ten times the data', {
    Usual: describe('usual'),
    Tenfold: describe('tenfold'),
    'Times the usual': atMost(started.tenfold.ms / started.usual.ms, 1.2),
  });
}
