// Steady load and no faults: memory, open files and rows must level off, or be kept for a stated reason.
import { setTimeout as sleep } from 'node:timers/promises';
import { percentile, report } from '../../bench/rig/figures.js';
import { Crowd } from '../load/crowd.js';
import { type Engine, startDatabase } from '../rig/databases.js';
import { type Site, withSite } from '../rig/site.js';

const SAMPLES = 60;
const MINUTE = 60_000;
/** The sweep runs each minute. */
const SWEPT_WITHIN = 2 * MINUTE;

/** Tables whose rows are rightly kept for longer than a run. Any other must level off. */
const kept: Record<string, string> = {
  audit_events: '90 days',
  codes: '65 minutes',
  daily_counts: 'a row for each application, day and metric',
  device_pairs: '70 minutes',
  ended_links: '30 days',
  former_users: 'up to two keyed hashes for each deleted account, for good',
  login_requests: '90 minutes',
  revoked_grants: 'a day, and then in a bounded list',
  rotations: 'a row for each rotating login, 30 days from its last use',
  sessions: 'up to 14 days',
  spent_challenges: 'up to 65 minutes',
  throttles: 'up to a week',
};
/** How long a row may stay once it has expired. */
const afterExpiry: Record<string, number> = {
  codes: 60 * MINUTE,
  device_pairs: 60 * MINUTE,
  login_requests: 60 * MINUTE,
  ended_links: 0,
  links: 0,
  notices: 0,
  rotations: 0,
  sessions: 0,
  spent_challenges: 0,
  throttles: 0,
};

async function measure(site: Site): Promise<Record<string, number>> {
  const { nodes, database } = site;
  const sample: Record<string, number> = {};
  for (const [index, node] of nodes.entries()) {
    const { megabytes, files } = node.usage();
    Object.assign(sample, { [`node ${index + 1}, MB`]: megabytes, [`node ${index + 1}, open files`]: files });
  }
  const countEach = async (conditions: string[][]): Promise<[string, number][]> => {
    const counts = conditions.map(([table, where = '']) => `(select count(*) from ${table} ${where}) as ${table}`);
    const [row = {}] = await database.query(`select ${counts.join(', ')}`);
    return Object.entries(row).map(([table, count]) => [table, Number(count)]);
  };
  const overdue = Object.entries(afterExpiry).map(([table, stay]) => [
    table,
    `where expires_at < ${Date.now() - stay - SWEPT_WITHIN}`,
  ]);
  for (const [table, count] of await countEach(overdue))
    if (count > 0) site.report(`${table} has ${count} rows that should have been swept`);
  return { ...sample, ...Object.fromEntries(await countEach((await database.tables()).map((table) => [table]))) };
}

/** The median of each quarter of the run. The last may be a little above the third, since the crowd varies. */
function judge(site: Site, samples: Record<string, number>[]): Record<string, string> {
  const lines: Record<string, string> = {};
  for (const name of Object.keys(samples[0] ?? {})) {
    const series = samples.map((sample) => sample[name] ?? 0);
    const quarters = [0, 1, 2, 3].map((part) =>
      percentile(series.slice((part * SAMPLES) / 4, ((part + 1) * SAMPLES) / 4), 0.5),
    );
    const [, second = 0, third = 0, last = 0] = quarters;
    // Memory also falls, when the heap is compacted or idle pages are reclaimed, and may then come back.
    const allowed = name.endsWith('MB')
      ? Math.max(second, third) * 1.05
      : third * 1.15 + (name.endsWith('files') ? 3 : 20);
    if (last > allowed && !kept[name]) site.report(`${name} has not levelled off: ${quarters.join(', ')}`);
    if (series.some(Boolean)) lines[name] = `${quarters.join(', ')}${kept[name] ? ` (kept: ${kept[name]})` : ''}`;
  }
  return lines;
}

export function steady(engine: Engine, seed: string, minutes: number, rate: number): Promise<string[]> {
  return withSite(
    seed,
    (folder) => startDatabase(engine, folder),
    async (site) => {
      const crowd = new Crowd(site, { places: 50, rate });
      const samples: Record<string, number>[] = [];
      for (const began = Date.now(); samples.length < SAMPLES; ) {
        await sleep(began + ((samples.length + 1) * minutes * MINUTE) / SAMPLES - Date.now());
        samples.push(await measure(site));
        if (samples.length % 10 === 0) console.log(`${samples.length} of ${SAMPLES} samples on ${engine}`);
      }
      report(`Each quarter of ${minutes} minutes on ${engine}`, judge(site, samples));
      await crowd.finish(`Steady load on ${engine}`);
    },
  );
}
