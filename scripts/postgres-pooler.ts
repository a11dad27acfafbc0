// A throwaway PgBouncer in transaction mode.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from './free-port.js';
import { findPgBouncer, serverUser } from './postgres-programs.js';

export interface Pooler {
  /** The database's URL, by way of the pooler. */
  url: string;
  remove(): Promise<void>;
}

export async function startPgBouncer(databaseUrl: string): Promise<Pooler> {
  const program = await findPgBouncer();
  const url = new URL(databaseUrl);
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), 'foyer-pgbouncer-'));
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, 'users'), `"${url.username}" ""\n`);
  writeFileSync(
    join(folder, 'pgbouncer.ini'),
    `[databases]
* = host=${url.hostname} port=${url.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = trust
auth_file = users
pool_mode = transaction
; Each transaction gets another session than the last, as it would under load.
server_round_robin = 1
`,
  );

  const child = spawn(program.path, ['pgbouncer.ini'], {
    ...serverUser,
    cwd: folder,
    env: program.env ?? {},
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const ended = once(child, 'close');
  await new Promise<void>((resolve, reject) => {
    let log = '';
    child.stderr.on('data', function untilUp(text: Buffer) {
      log += text;
      if (!log.includes('process up')) return;
      child.stderr.off('data', untilUp).resume();
      resolve();
    });
    ended.then(() => reject(new Error(`PgBouncer did not start: ${log}`)), reject);
  });

  url.port = String(port);
  return {
    url: url.href,
    async remove() {
      child.kill('SIGKILL');
      await ended;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
