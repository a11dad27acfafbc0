import { setTimeout as sleep } from 'node:timers/promises';
import { startFoyer } from '../contenders/foyer.js';
import { sqliteData } from '../contenders/foyer-data.js';
import { startPeer } from '../contenders/peer.js';
import { USUAL } from '../contenders/population.js';
import { atMost, inTurns, report, rounded } from '../rig/figures.js';
import { type Server, withServers } from '../rig/servers.js';

const IDLE_MS = 1500;

export function startRound(start: () => Promise<Server>): () => Promise<{ ms: number; megabytes: number }> {
  return () =>
    withServers({ server: start }, async ({ server }) => {
      await sleep(IDLE_MS);
      return { ms: server.startMs, megabytes: server.residentMegabytes() };
    });
}

export async function benchStart(): Promise<void> {
  const data = await sqliteData(USUAL);
  const { foyer, peer } = await inTurns({
    foyer: startRound(() => startFoyer(data)),
    peer: startRound(() => startPeer('empty')),
  });
  report('Start to ready, and idle memory', {
    Foyer: `${rounded(foyer.ms)} ms, ${rounded(foyer.megabytes)} MB`,
    'Peer, with no users': `${rounded(peer.ms)} ms, ${rounded(peer.megabytes)} MB`,
    'Start, times the peer': atMost(foyer.ms / peer.ms, 1.3),
    'Memory, times the peer': atMost(foyer.megabytes / peer.megabytes, 1.5),
    'Memory, MB': atMost(foyer.megabytes, 95),
  });
}
