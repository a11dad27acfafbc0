// kill -9, mostly while a write is under way.
import { setTimeout as sleep } from 'node:timers/promises';
import { Crowd } from '../load/crowd.js';
import { type Engine, startDatabase } from '../rig/databases.js';
import { Dice } from '../rig/dice.js';
import type { FoyerNode } from '../rig/node.js';
import { type Site, withSite } from '../rig/site.js';

/** Some requests hash a password first, and others write at once. */
const DELAYS = [0, 1, 2, 3, 5, 8, 12, 20, 30, 50, 80];

function nextWritten(site: Site): Promise<FoyerNode> {
  return new Promise((resolve) => {
    site.onWrite = resolve;
  });
}

export function kills(engine: Engine, seed: string, count: number, minutes: number): Promise<string[]> {
  return withSite(
    seed,
    (folder) => startDatabase(engine, folder),
    async (site) => {
      const dice = new Dice(`${seed} kills`);
      const crowd = new Crowd(site, { places: 10, rate: 10 });
      site.excused = ['cut off'];
      // They die too young to win back what the optimising compiler costs.
      for (const node of site.nodes) node.nodeFlags = ['--no-opt'];
      let left = count;
      const kill = (node: FoyerNode): Promise<void> => {
        site.count('kills');
        if (--left % 25 === 0) console.log(`${count - left} kills on ${engine}, ${site.findings.length} findings`);
        return node.stop('SIGKILL');
      };

      for (const end = Date.now() + minutes * 60_000; left > 0 && Date.now() < end; ) {
        await sleep(dice.below(150));
        const written = await nextWritten(site);
        await sleep(dice.pick(DELAYS));
        // With no process left, SQLite has to recover from its log.
        const victims = left >= site.nodes.length && dice.oneIn(25) ? site.nodes : [written];
        if (victims.length > 1) site.count('times that all died');
        await Promise.all(victims.map(kill));
        if (left > 0 && dice.oneIn(10)) {
          const starting = written.start();
          await sleep(200 + dice.below(600));
          await Promise.all([kill(written), starting]);
          site.count('kills at a start');
        }
        await Promise.all(victims.map((node) => node.start()));
      }
      await crowd.finish(`Kills on ${engine}`);
    },
  );
}
