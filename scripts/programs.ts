// The programs that tests and benchmarks run: the machine's own, or else installed from the best source at hand.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';

const SOURCES = ['machine', 'debian', 'conda', 'npm'] as const;
const IS_ROOT = process.getuid?.() === 0;
/** Root runs servers as nobody, who cannot enter root's home. */
const CACHE = join(
  process.env.XDG_CACHE_HOME || (IS_ROOT ? '/var/cache' : join(homedir(), '.cache')),
  'foyer-test-programs',
);

/** Each gives nothing where it does not apply to this machine. */
type Sources<Found> = Partial<Record<(typeof SOURCES)[number], () => Found | undefined | Promise<Found | undefined>>>;

export interface Program {
  path: string;
  /** What it needs to find its libraries. */
  env?: Record<string, string>;
}

/** `TEST_PROGRAMS_FROM`, such as "machine,debian", narrows the sources. */
export async function findProgram<Found>(name: string, remedy: string, sources: Sources<Found>): Promise<Found> {
  const allowed = process.env.TEST_PROGRAMS_FROM?.split(',') ?? SOURCES;
  const failures: string[] = [];
  for (const source of SOURCES.filter((each) => allowed.includes(each))) {
    try {
      const found = await sources[source]?.();
      if (found) return found;
    } catch (error) {
      failures.push(`\nFrom ${source}: ${(error as Error).message.trim()}`);
      console.warn(`${name} could not be installed from ${source}.`);
    }
  }
  throw new Error(`${name} is not on this machine, and could not be installed. ${remedy}${failures.join('')}`);
}

export function onPath(names: string[], moreFolders: string[] = []): string | undefined {
  return [...(process.env.PATH ?? '').split(delimiter), ...moreFolders]
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path));
}

async function run(program: string, args: string[], cwd?: string): Promise<void> {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 });
}

/** A folder of the cache, filled at its first use. An install that was cut short is begun again. */
async function cached(name: string, fill: (folder: string) => Promise<void>): Promise<string> {
  const folder = join(CACHE, name);
  const mark = join(folder, '.installed');
  if (existsSync(mark)) return folder;
  console.warn(`Installing ${name} into ${CACHE}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(CACHE, { recursive: true });
  await fill(folder);
  writeFileSync(mark, '');
  return folder;
}

async function aptInstall(options: string[], names: string[]): Promise<void> {
  const flags = options.flatMap((option) => ['-o', option]);
  // One source that is down fails the update, while the others may well have the package.
  await run('apt-get', [...flags, 'update']).catch(() => undefined);
  await run('apt-get', [...flags, 'install', '-y', '--no-install-recommends', ...names]);
}

export async function installFromDebian(names: string[]): Promise<boolean> {
  if (!IS_ROOT || !onPath(['apt-get'])) return false;
  console.warn(`Installing Debian's ${names.join(', ')}`);
  await aptInstall(['DPkg::Lock::Timeout=300'], names);
  return true;
}

/** Installing a server's package would start it as a service. So it is only unpacked, with the libraries that are missing. */
export async function unpackFromDebian(name: string): Promise<Program | undefined> {
  if (!onPath(['apt-get'])) return undefined;
  const root = await cached(`debian-${name}`, async (folder) => {
    // With lists and a cache of its own, apt needs no root.
    const apt = join(folder, 'apt');
    const archives = join(apt, 'archives');
    for (const part of ['archives', 'lists']) mkdirSync(join(apt, part, 'partial'), { recursive: true });
    const options = [`Dir::Cache=${apt}`, `Dir::State::lists=${apt}/lists`, 'Debug::NoLocking=1'];
    await aptInstall(options, ['--download-only', '--reinstall', name]);
    for (const file of readdirSync(archives).filter((each) => each.endsWith('.deb')))
      await run('dpkg-deb', ['--extract', join(archives, file), folder]);
    rmSync(apt, { recursive: true });
  });
  const libraries = ['lib', 'usr/lib'].flatMap((lib) =>
    foldersIn(join(root, lib)).filter((path) => /-linux-gnu\w*$/.test(path)),
  );
  return { path: root, env: { LD_LIBRARY_PATH: libraries.join(delimiter) } };
}

export async function installFromConda(name: string, version: string): Promise<string | undefined> {
  const conda = onPath(['micromamba', 'mamba', 'conda']);
  const args = ['create', '--yes', '--override-channels', '--channel', 'conda-forge', `${name}=${version}`];
  return conda && cached(`conda-${name}-${version}`, (folder) => run(conda, [...args, '--prefix', folder]));
}

/** Runs none of the package's install scripts. Returns its folder. */
export async function installFromNpm(name: string, version: string): Promise<string> {
  const root = await cached(`npm-${name.replace('@', '').replace('/', '-')}-${version}`, async (folder) => {
    mkdirSync(folder);
    await run('npm', ['install', '--prefix', folder, '--ignore-scripts', '--no-audit', `${name}@${version}`], folder);
  });
  return join(root, 'node_modules', name);
}

/** The highest version first. */
export function foldersIn(parent: string): string[] {
  return (existsSync(parent) ? readdirSync(parent) : [])
    .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
    .map((name) => join(parent, name));
}
