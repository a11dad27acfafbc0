// PostgreSQL restarts, runs out of disk, and fails over to a streaming standby. No node is restarted.
import { execFileSync } from 'node:child_process';
import { chmodSync, closeSync, mkdirSync, openSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { send } from '../../bench/rig/calls.js';
import { report } from '../../bench/rig/figures.js';
import { type PostgresServer, startPostgres } from '../../scripts/postgres-server.js';
import { Crowd } from '../load/crowd.js';
import { countOf, type Database, postgresAt } from '../rig/databases.js';
import { type Site, withSite } from '../rig/site.js';

export type Replication = 'sync' | 'async';

/** The load that runs before each fault, and after the last. */
const CALM = 6000;
const LONGEST_HEALING = 60_000;

interface Cluster {
  primary: PostgresServer;
  standby: PostgresServer;
  disk: string;
  /** The one that takes writes now. */
  current: PostgresServer;
}

const on = (server: PostgresServer): Database => postgresAt(() => server.url, server.remove);

async function configure(server: PostgresServer, setting: string): Promise<void> {
  await on(server).query(`alter system set ${setting}`);
  await on(server).query('select pg_reload_conf()');
}

async function until(what: string, holds: () => Promise<boolean>): Promise<void> {
  for (const began = Date.now(); !(await holds().catch(() => false)); await sleep(100))
    if (Date.now() - began > LONGEST_HEALING) throw new Error(`Waited ${LONGEST_HEALING / 1000} s for ${what}.`);
}

function mountSmallDisk(folder: string): string {
  if (process.getuid?.() !== 0) throw new Error('The scenario "postgres" mounts a tmpfs to fill. Run it as root.');
  const disk = join(folder, 'disk');
  mkdirSync(disk);
  chmodSync(folder, 0o755);
  execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=200m', 'tmpfs', disk]);
  return disk;
}

async function startCluster(folder: string, replication: Replication): Promise<Cluster> {
  const disk = mountSmallDisk(folder);
  const primary = await startPostgres({ fsync: 'on', within: disk });
  const standby = await primary.startStandby();
  await configure(primary, `wal_keep_size = '64MB'`);
  await configure(standby, `wal_retrieve_retry_interval = '500ms'`);
  await configure(standby, `primary_conninfo = 'host=127.0.0.1 port=${primary.port} user=foyer'`);
  if (replication === 'sync') await configure(primary, `synchronous_standby_names = '*'`);
  await until(
    'the standby',
    async () => (await countOf(on(primary), `pg_stat_replication where sync_state = '${replication}'`)) > 0,
  );
  return { primary, standby, disk, current: primary };
}

function databaseOf(cluster: Cluster): Database {
  const { primary, standby, disk } = cluster;
  const remove = async (): Promise<void> => {
    await primary.remove();
    await standby.remove();
    execFileSync('umount', ['--lazy', disk]);
  };
  const url = `postgres://foyer@127.0.0.1:${primary.port},127.0.0.1:${standby.port}/postgres`;
  return { ...postgresAt(() => cluster.current.url, remove), url };
}

function fill(path: string): void {
  const file = openSync(path, 'a');
  const block = Buffer.alloc(1 << 20);
  try {
    for (;;) writeSync(file, block);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error;
  } finally {
    closeSync(file);
  }
}

/** Each returns once PostgreSQL is in order again. */
function faultsOf(cluster: Cluster, outage: number): Record<string, () => Promise<unknown>> {
  const { primary, standby, disk } = cluster;
  const restart = async (mode: 'fast' | 'immediate'): Promise<void> => {
    await primary.stop(mode);
    await sleep(outage);
    await primary.start();
  };
  const whileFull = async (meanwhile: () => Promise<unknown>): Promise<void> => {
    const ballast = join(disk, 'ballast');
    for (const began = Date.now(); Date.now() - began < outage; await sleep(200)) {
      fill(ballast);
      await meanwhile().catch(() => undefined);
    }
    rmSync(ballast);
    // PostgreSQL stops when it cannot write its log. Starting it again is its supervisor's job.
    await until('PostgreSQL', () =>
      on(primary)
        .query('select 1')
        .then(Boolean, () => primary.start().then(Boolean)),
    );
  };
  return {
    restart: () => restart('fast'),
    crash: () => restart('immediate'),
    'no room for tables': () => whileFull(async () => undefined),
    'no room for the log': () => whileFull(() => on(primary).query('select pg_switch_wal()')),
    async failover() {
      // The link goes first, so the primary has work that the standby never saw.
      await configure(standby, `primary_conninfo = ''`);
      await sleep(outage / 2);
      await primary.stop('immediate');
      await sleep(outage / 2);
      await on(standby).query('select pg_promote()');
      cluster.current = standby;
    },
  };
}

async function suffer(site: Site, fault: () => Promise<unknown>): Promise<string> {
  const refused = (): number => site.counts.get('requests answered 503') ?? 0;
  const before = refused();
  site.excused = ['answered 503'];
  await fault();
  const mended = Date.now();
  for (const { port = 0 } of site.nodes)
    await until('a node to be ready', async () => (await send(port, { path: '/readyz' })).status === 200);
  const took = Date.now() - mended;
  // What was under way may still fail.
  await sleep(1000);
  site.excused = [];
  return `${refused() - before} answers of 503, all nodes ready ${took} ms after PostgreSQL`;
}

export function postgres(seed: string, outageSeconds: number, replication: Replication): Promise<string[]> {
  let cluster: Cluster;
  const start = async (folder: string): Promise<Database> => {
    cluster = await startCluster(folder, replication);
    return databaseOf(cluster);
  };
  return withSite(seed, start, async (site) => {
    const crowd = new Crowd(site, { places: 40, rate: 40 });
    const lines: Record<string, string> = {};
    await sleep(2 * CALM);
    for (const [name, fault] of Object.entries(faultsOf(cluster, outageSeconds * 1000))) {
      lines[name] = await suffer(site, fault);
      await sleep(CALM);
    }
    report(`Faults of PostgreSQL, with ${replication} replication`, lines);
    await crowd.finish('The load meanwhile');
  });
}
