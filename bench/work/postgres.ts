import { execFileSync } from 'node:child_process';
import pg from 'pg';
import { startPostgres } from '../../scripts/postgres-server.js';
import { tapPostgres } from '../../scripts/postgres-tap.js';
import { apiWorkloads, type Contender, logIn } from '../contenders/contender.js';
import { startFoyer } from '../contenders/foyer.js';
import { type FoyerData, makeData } from '../contenders/foyer-data.js';
import { startPeer } from '../contenders/peer.js';
import { type ActiveUser, USUAL } from '../contenders/population.js';
import { expectAnswer, send } from '../rig/calls.js';
import { describeSpeed, inTurns, percentile, report, rounded, type Speed } from '../rig/figures.js';
import { prepareWrk } from '../rig/load.js';
import { LOAD_CORE, SERVER_CORE, withServers } from '../rig/servers.js';
import { linesOf } from './api.js';
import { loginRound } from './login.js';

const BOTH_CORES = `${SERVER_CORE},${LOAD_CORE}`;
const SAMPLES = 21;

export async function benchPostgres(): Promise<void> {
  // The database, the nodes and the load need more than two cores, so here they all share both.
  const pin = (cores: string): unknown => execFileSync('taskset', ['-a', '-p', '-c', cores, String(process.pid)]);
  pin(BOTH_CORES);
  const postgres = await startPostgres({ fsync: 'on' });
  try {
    const data = await makeData(USUAL, postgres.url);
    await reportSize(postgres.url);
    await countRoundTrips(data, postgres.url);
    await compareWithPeer(data);
    await compareNodes(data);
  } finally {
    await postgres.remove();
    pin(LOAD_CORE);
  }
}

async function reportSize(url: string): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  await client.query('vacuum analyze');
  const { rows } = await client.query<{ name: string; bytes: string; indexed: string }>(
    `select relname as name, pg_total_relation_size(oid) / reltuples as bytes, pg_indexes_size(oid) / reltuples as indexed
     from pg_class where relname in ('users', 'authorizations', 'sessions', 'audit_events')`,
  );
  await client.end();
  report(
    'PostgreSQL: bytes for each row',
    Object.fromEntries(
      rows.map(({ name, bytes, indexed }) => [
        name,
        `${rounded(Number(bytes))}, of which ${rounded(Number(indexed))} in indexes`,
      ]),
    ),
  );
}

async function countRoundTrips(data: FoyerData, url: string): Promise<void> {
  const tap = await tapPostgres(url);
  await withServers({ foyer: () => startFoyer({ ...data, databaseUrl: tap.url }) }, async ({ foyer }) => {
    // The median leaves out the server's background work.
    async function tripsOf(act: (sample: number) => Promise<unknown>): Promise<string> {
      const counts: number[] = [];
      for (let sample = 0; sample < SAMPLES; sample++) {
        tap.take();
        await act(sample);
        counts.push(tap.take().length);
      }
      return String(percentile(counts, 0.5));
    }

    const lines: Record<string, string> = {};
    for (const [name, workloadOf] of Object.entries(apiWorkloads)) {
      const { calls, marker } = workloadOf(foyer);
      lines[name] = await tripsOf(async (sample) =>
        expectAnswer(await send(foyer.port, calls[sample] ?? { path: '' }), 200, marker),
      );
    }
    lines['A whole login'] = await tripsOf((sample) => logIn(foyer, foyer.users[sample] as ActiveUser));
    report('PostgreSQL: round trips', lines);
  }).finally(tap.close);
}

async function compareWithPeer(data: FoyerData): Promise<void> {
  await withServers({ foyer: () => startFoyer(data, BOTH_CORES), peer: startPeer }, async ({ foyer, peer }) => {
    const turns = {
      foyer: await prepareWrk(foyer, apiWorkloads['Profile read'](foyer)),
      peer: await prepareWrk(peer, apiWorkloads['Profile read'](peer)),
    };
    report('PostgreSQL: a profile read beside the peer', linesOf(await inTurns(turns), 2.5));
  });
}

async function compareNodes(data: FoyerData): Promise<void> {
  const start = (): Promise<Contender> => startFoyer(data, BOTH_CORES);
  await withServers({ first: start, second: start }, async ({ first, second }) => {
    for (const name of ['Profile read', 'Refresh'] as const)
      await compare(
        name,
        await prepareWrk(first, apiWorkloads[name](first)),
        await prepareWrk(second, apiWorkloads[name](second)),
      );
    await compare(
      "A remembered user's login",
      loginRound(first),
      loginRound({ ...second, users: second.users.toReversed() }),
    );
  });
}

async function compare(name: string, first: () => Promise<Speed>, second: () => Promise<Speed>): Promise<void> {
  const { one, two } = await inTurns({
    one: first,
    async two(): Promise<Speed> {
      const [a, b] = await Promise.all([first(), second()]);
      return { perSecond: a.perSecond + b.perSecond, p99: Math.max(a.p99, b.p99), busy: a.busy + b.busy };
    },
  });
  report(`PostgreSQL: ${name}`, {
    'One node': describeSpeed(one),
    'Two nodes': describeSpeed(two),
    'Times one node': (two.perSecond / one.perSecond).toFixed(2),
  });
}
