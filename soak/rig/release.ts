// Release 0.1.0, built from the repository's history, and a database that its own code has filled.
import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { sqliteAt } from './databases.js';

const COMMIT = '6aba983614b404a0e77bc37a02b1854d9290c124';
const ROOT = new URL('../../../', import.meta.url).pathname;
const USERS_PER_APP = 50;

const run = promisify(execFile);

/** One user in ten has these. */
export interface Holder {
  clientId: string;
  secret: string;
  email: string;
  subject: string;
  accessToken: string;
  refreshToken: string;
  cookie: string;
}

export interface OldData {
  /** It has `foyer.db` and the master key. */
  data: string;
  users: Holder[];
}

export interface Release {
  program: string;
  fill(users: number): Promise<OldData>;
  copy(data: string, postgresUrl: string): Promise<unknown>;
}

export async function buildRelease(within: string): Promise<Release> {
  const cwd = join(within, 'release');
  mkdirSync(cwd);
  await run('git', ['archive', '--output', join(cwd, 'source.tar'), COMMIT], { cwd: ROOT });
  await run('tar', ['xf', 'source.tar'], { cwd });
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
  await run('node_modules/.bin/tsc', ['--noCheck'], { cwd });
  await run(process.execPath, ['dist/scripts/finish-build.js'], { cwd });

  const program = join(cwd, 'dist/lib/cli.js');
  return {
    program,
    async fill(users) {
      const { makeData } = await import(join(cwd, 'dist/bench/contenders/foyer-data.js'));
      const made: OldData = await makeData({ users, apps: Math.ceil(users / USERS_PER_APP) });
      // The upgrade also indexes the audit record, which filling leaves empty.
      await sqliteAt(join(made.data, 'foyer.db')).query(
        `insert into audit_events (id, at, event, user_id) select id, created_at, 'signed-up', id from users order by id`,
      );
      return made;
    },
    copy: (data, url) =>
      run(process.execPath, [program, 'db', 'copy', '--data', data, '--database-url', url], { env: {} }),
  };
}
