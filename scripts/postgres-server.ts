// A throwaway PostgreSQL for the tests and the benchmarks.
import { execFile, spawnSync } from 'node:child_process';
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from './free-port.js';
import { findPostgres, serverUser } from './postgres-programs.js';

export interface PostgresServer {
  url: string;
  /** It holds the socket. */
  folder: string;
  port: number;
  start(): Promise<unknown>;
  stop(mode?: 'fast' | 'immediate'): Promise<unknown>;
  /** A second server, in recovery, with what this one holds now. */
  startStandby(): Promise<PostgresServer>;
  remove(): Promise<void>;
}

export interface PostgresOptions {
  fsync?: 'on' | 'off';
  /** Files for the data folder, such as pg_hba.conf and postgresql.auto.conf. */
  files?: Record<string, string>;
  /** The folder to make its own in. */
  within?: string;
}

export function startPostgres(options: PostgresOptions = {}): Promise<PostgresServer> {
  return launch(options);
}

async function launch(
  { fsync = 'off', files = {}, within = tmpdir() }: PostgresOptions,
  copyOf?: string,
): Promise<PostgresServer> {
  const programs = await findPostgres();
  const folder = mkdtempSync(join(within, 'foyer-postgres-'));
  const handOver = (path: string): void => chownSync(path, serverUser.uid ?? -1, serverUser.gid ?? -1);
  handOver(folder);
  const options = { ...serverUser, cwd: folder, env: { ...programs.env, LC_ALL: 'C' } };
  const run = (name: string, ...args: string[]): Promise<unknown> =>
    promisify(execFile)(join(programs.path, name), ['-D', 'data', ...args], options);
  // The server is no child of this process, and would outlive a run that is interrupted.
  const abandon = (): void => {
    spawnSync(join(programs.path, 'pg_ctl'), ['-D', 'data', '-w', '-m', 'immediate', 'stop'], options);
    rmSync(folder, { recursive: true, force: true });
  };
  process.on('exit', abandon);

  const port = await freePort();
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories='${folder}' -c fsync=${fsync}`;
  const start: PostgresServer['start'] = () => run('pg_ctl', '-w', '-l', 'log', '-o', settings, 'start');
  const stop: PostgresServer['stop'] = (mode = 'immediate') => run('pg_ctl', '-w', '-m', mode, 'stop');
  if (copyOf) await promisify(execFile)('cp', ['-Rp', copyOf, 'data'], { ...serverUser, cwd: folder });
  else await run('initdb', '--username=foyer', '--auth=trust', '--encoding=UTF8', '--no-sync');
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(folder, 'data', name), text, { mode: 0o600 });
    handOver(join(folder, 'data', name));
  }
  await start();

  return {
    url: `postgres://foyer@127.0.0.1:${port}/postgres`,
    folder,
    port,
    start,
    stop,
    async startStandby() {
      await stop('fast');
      return launch({ fsync, files: { 'standby.signal': '' } }, join(folder, 'data')).finally(start);
    },
    async remove() {
      process.off('exit', abandon);
      await stop().catch(() => undefined);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
