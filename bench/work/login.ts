import { type Contender, logIn } from '../contenders/contender.js';
import { startFoyer } from '../contenders/foyer.js';
import { sqliteData } from '../contenders/foyer-data.js';
import { startPeer } from '../contenders/peer.js';
import { USUAL } from '../contenders/population.js';
import { inTurns, report, type Speed } from '../rig/figures.js';
import { cycle, timeFlow } from '../rig/load.js';
import { withServers } from '../rig/servers.js';
import { linesOf } from './api.js';

export function loginRound(contender: Contender): () => Promise<Speed> {
  const nextUser = cycle(contender.users);
  return () => timeFlow(contender, () => logIn(contender, nextUser()));
}

export async function benchLogin(): Promise<void> {
  const data = await sqliteData(USUAL);
  await withServers({ foyer: () => startFoyer(data), peer: startPeer }, async ({ foyer, peer }) =>
    report(
      "A remembered user's login",
      linesOf(await inTurns({ foyer: loginRound(foyer), peer: loginRound(peer) }), 2),
    ),
  );
}
