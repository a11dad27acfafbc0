import { apiWorkloads, type Contender } from '../contenders/contender.js';
import { startFoyer } from '../contenders/foyer.js';
import { sqliteData } from '../contenders/foyer-data.js';
import { startPeer } from '../contenders/peer.js';
import { USUAL } from '../contenders/population.js';
import { type Call, send } from '../rig/calls.js';
import { atLeast, describeSpeed, inTurns, report, rounded, type Speed } from '../rig/figures.js';
import { prepareWrk } from '../rig/load.js';
import { launch, withServers } from '../rig/servers.js';

type Name = keyof typeof apiWorkloads;

export async function benchApi(): Promise<void> {
  const data = await sqliteData(USUAL);
  for (const name of Object.keys(apiWorkloads) as Name[]) {
    // A new peer each time, since it keeps every token that it issues.
    await withServers({ foyer: () => startFoyer(data), peer: startPeer }, async ({ foyer, peer }) => {
      const turns = {
        foyer: await prepareWrk(foyer, apiWorkloads[name](foyer)),
        peer: await prepareWrk(peer, apiWorkloads[name](peer)),
      };
      if (name === 'Profile read') await compareWithFloor(foyer, turns);
      else report(name, linesOf(await inTurns(turns), 4));
    });
  }
}

async function compareWithFloor(
  foyer: Contender,
  turns: Record<'foyer' | 'peer', () => Promise<Speed>>,
): Promise<void> {
  const { calls, marker } = apiWorkloads['Profile read'](foyer);
  const { body } = await send(foyer.port, calls[0] as Call);
  const script = new URL('../contenders/floor-server.js', import.meta.url);
  await withServers(
    { floor: () => launch({ script, args: ['--answer', body], readyPath: foyer.paths.profile }) },
    async ({ floor }) => {
      const sameCalls = { marker, calls: calls.map((call) => ({ ...call, expected: body })) };
      const speeds = await inTurns({ ...turns, floor: await prepareWrk(floor, sameCalls) });
      report('Profile read', {
        ...linesOf(speeds, 4.5),
        Floor: describeSpeed(speeds.floor),
        'Share of the floor': atLeast(speeds.foyer.perSecond / speeds.floor.perSecond, 0.5),
        'Memory under load, MB': rounded(foyer.residentMegabytes()),
      });
    },
  );
}

export function linesOf({ foyer, peer }: Record<'foyer' | 'peer', Speed>, target: number): Record<string, string> {
  return {
    Foyer: describeSpeed(foyer),
    Peer: describeSpeed(peer),
    'Times the peer': atLeast(foyer.perSecond / peer.perSecond, target),
  };
}
