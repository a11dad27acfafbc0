import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { createWriteStream, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { createGzip } from 'node:zlib';
import { type PostgresServer, startPostgres } from '../../scripts/postgres-server.js';
import { onInstallation } from '../contenders/foyer-data.js';
import { chosenEngines, chosenOf, MANY_USERS } from '../rig/choices.js';
import { atMost, percentile, report, rounded } from '../rig/figures.js';
import { scratch } from '../rig/servers.js';

const SMALL_RUNS = 3;
const TARGET = { ratio: 11, megabytes: 300 };
const CLI = join(import.meta.dirname, '../../lib/cli.js');
const TELL_USAGE = `data:text/javascript,process.on('exit',()=>console.log(JSON.stringify(process.resourceUsage())))`;

interface Person {
  id: string;
  email: string;
  given: string;
  family: string;
  /** 53 characters that bcrypt and Base64 both have. */
  noise: string;
}

/** In no order, which is the worst for every index. */
function personAt(index: number): Person {
  const digest = createHash('sha512').update(String(index)).digest();
  const word = (start: number, length: number): string =>
    String.fromCharCode(...digest.subarray(start, start + length).map((byte) => 97 + (byte % 26)));
  const [given, family] = [word(0, 5), word(5, 8)];
  const email = `${given}.${family}${index}@${index % 4 > 0 ? 'mail' : word(13, 3)}.example.test`;
  const noise = digest.toString('base64').replaceAll('+', '/').slice(30, 83);
  return { id: digest.toString('hex', 16, 28), email, given, family, noise };
}

interface Layout {
  name: string;
  start?: string;
  row(person: Person): string;
  between?: string;
  end?: string;
}

const shapes: Record<string, Layout[]> = {
  csv: [
    {
      name: 'users.csv',
      start: 'id,email,name,password_hash,email_verified,banned\n',
      row: ({ id, email, given, family, noise }) => `${id},${email},${given} ${family},$2b$10$${noise},true,false\n`,
    },
  ],
  auth0: [
    {
      name: 'users.json.gz',
      row: ({ id, email, given, family }) =>
        `${JSON.stringify({ user_id: `auth0|${id}`, email, email_verified: true, name: `${given} ${family}`, user_metadata: {} })}\n`,
    },
    {
      name: 'hashes.json',
      row: ({ id, email, noise }) =>
        `${JSON.stringify({ _id: { $oid: id }, email, passwordHash: `$2b$10$${noise}`, connection: 'users' })}\n`,
    },
  ],
  keycloak: [
    {
      name: 'realm.json',
      start: '{"realm": "bench", "users": [\n',
      row({ id, email, given, family, noise }) {
        const secretData = JSON.stringify({ value: noise.slice(0, 43), salt: noise.slice(31) });
        const credentialData = JSON.stringify({ hashIterations: 27_500, algorithm: 'pbkdf2-sha256' });
        const names = { username: email.split('@')[0], firstName: given, lastName: family };
        const credentials = [{ type: 'password', secretData, credentialData }];
        return JSON.stringify({ id, ...names, email, emailVerified: true, enabled: true, credentials }, null, 2);
      },
      between: ',\n',
      end: '\n]}\n',
    },
  ],
};

async function writeFiles(layouts: Layout[], users: number): Promise<string[]> {
  const paths: string[] = [];
  for (const { name, start = '', row, between = '', end = '' } of layouts) {
    function* pieces(): Generator<string> {
      yield start;
      for (let first = 0; first < users; first += 1000) {
        const rows = Array.from({ length: Math.min(1000, users - first) }, (_, offset) =>
          row(personAt(first + offset)),
        );
        yield (first > 0 ? between : '') + rows.join(between);
      }
      yield end;
    }
    const path = join(scratch, `${users}-${name}`);
    await (name.endsWith('.gz')
      ? pipeline(pieces, createGzip(), createWriteStream(path))
      : pipeline(pieces, createWriteStream(path)));
    paths.push(path);
  }
  return paths;
}

/** In seconds: of its main process, of those that have ended, and of those that still run. */
function cpuOf({ folder }: PostgresServer): number {
  const main = readFileSync(join(folder, 'data/postmaster.pid'), 'utf8').split('\n')[0];
  let ticks = 0;
  for (const id of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    try {
      const stat = readFileSync(`/proc/${id}/stat`, 'utf8')
        .replace(/^.*\) /s, '')
        .split(' ');
      if (id === main || stat[1] === main) ticks += stat.slice(11, 15).reduce((sum, count) => sum + Number(count), 0);
    } catch {
      // It has just ended.
    }
  }
  return ticks / 100;
}

interface Cost {
  foyer: number;
  postgres: number;
  megabytes: number;
  seconds: number;
}

/** Into a new, empty database. */
async function measure(engine: string, paths: string[], users: number): Promise<Cost> {
  const server = engine === 'postgres' ? await startPostgres({ fsync: 'on' }) : undefined;
  const data = join(scratch, 'import');
  try {
    await onInstallation({ data, databaseUrl: server?.url }, async () => undefined);
    const [began, before] = [performance.now(), server ? cpuOf(server) : 0];
    const flags = ['--data', data, ...(server ? ['--database-url', server.url] : [])];
    const { stdout } = await promisify(execFile)(process.execPath, [
      '--import',
      TELL_USAGE,
      CLI,
      'users',
      'import',
      ...paths,
      ...flags,
    ]);
    const [summary, usage = ''] = stdout.split('\n');
    if (summary !== `${users} added, 0 already there, 0 refused.`) throw new Error(`The import said: ${summary}`);
    const { userCPUTime, systemCPUTime, maxRSS }: NodeJS.ResourceUsage = JSON.parse(usage);
    return {
      foyer: (userCPUTime + systemCPUTime) / 1e6,
      postgres: server ? cpuOf(server) - before : 0,
      megabytes: (maxRSS * 1024) / 1e6,
      seconds: (performance.now() - began) / 1000,
    };
  } finally {
    await server?.remove();
    rmSync(data, { recursive: true, force: true });
  }
}

export async function benchImport(): Promise<void> {
  if (!Number.isInteger(MANY_USERS / 10) || MANY_USERS <= 0) throw new Error('Give BENCH_USERS a multiple of 10.');
  const engines = chosenEngines();
  for (const shape of chosenOf('BENCH_SHAPES', Object.keys(shapes))) {
    const [few, many] = [
      await writeFiles(shapes[shape] ?? [], MANY_USERS / 10),
      await writeFiles(shapes[shape] ?? [], MANY_USERS),
    ];
    for (const engine of engines) {
      // Before and after the long run, since the machine's speed drifts.
      const smalls = [await measure(engine, few, MANY_USERS / 10)];
      const large = await measure(engine, many, MANY_USERS);
      while (smalls.length < SMALL_RUNS) smalls.push(await measure(engine, few, MANY_USERS / 10));
      const small = (figure: keyof Cost): number =>
        percentile(
          smalls.map((cost) => cost[figure]),
          0.5,
        );
      const both = (figure: keyof Cost): string => `${rounded(small(figure))} and ${rounded(large[figure])}`;
      report(`Importing ${rounded(MANY_USERS / 10)} and ${rounded(MANY_USERS)} users: ${shape}, on ${engine}`, {
        Seconds: both('seconds'),
        "Foyer's CPU seconds": both('foyer'),
        'Times the CPU': atMost(large.foyer / small('foyer'), TARGET.ratio),
        ...(engine === 'postgres' && {
          "PostgreSQL's CPU seconds": both('postgres'),
          'Times the CPU of both': atMost(
            (large.foyer + large.postgres) / (small('foyer') + small('postgres')),
            TARGET.ratio,
          ),
        }),
        'Peak memory, MB': atMost(large.megabytes, TARGET.megabytes),
      });
    }
    for (const path of [...few, ...many]) rmSync(path);
  }
}
