// Installs the last commit as docs/operators/hosting/installing.md says, with other releases of Node and npm, and logs a user in.
// Usage: node dist/scripts/install-matrix.js PATH/TO/node[,PATH/TO/npm/package] …
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parse } from 'node-html-parser';

interface Place {
  cwd: string;
  env: NodeJS.ProcessEnv;
}

const scratch = mkdtempSync(join(tmpdir(), 'foyer-matrix-'));
const folder = (): string => mkdtempSync(join(scratch, 'folder-'));

function run(place: Place, program: string, ...args: string[]): string {
  return execFileSync(program, args, { ...place, encoding: 'utf8', stdio: 'pipe' }).trim();
}

/** An environment in which `node`, `npm` and `npx` are the given ones. The npm is by default that Node's own. */
function environmentOf(pair: string): NodeJS.ProcessEnv {
  const [node = '', npm = join(dirname(node), '../lib/node_modules/npm')] = pair.split(',');
  const bin = folder();
  symlinkSync(resolve(node), join(bin, 'node'));
  for (const name of ['npm', 'npx']) symlinkSync(resolve(npm, `bin/${name}-cli.js`), join(bin, name));
  const env = { ...process.env, PATH: `${bin}:${process.env.PATH}` };
  // Where no compiler should be needed, there is none.
  const takesPrebuilt = Number(run({ cwd: bin, env }, 'node', '-p', 'process.versions.napi')) >= 10;
  return takesPrebuilt ? { ...env, CC: 'false', CXX: 'false' } : env;
}

/** Follows redirects and submits each form, as a browser would, until a page of the site is reached. */
async function logIn(site: string, account: Record<string, string>): Promise<string> {
  const cookies = new Map<string, string>();
  let url = new URL('/login', site);
  let body: URLSearchParams | undefined;
  for (let step = 0; step < 20; step++) {
    const headers = { cookie: [...cookies.values()].join('; '), origin: url.origin };
    const response = await fetch(url, { method: body ? 'POST' : 'GET', body, headers, redirect: 'manual' });
    for (const [cookie = ''] of response.headers.getSetCookie().map((line) => line.split(';')))
      cookies.set(cookie.split('=')[0] ?? '', cookie);
    const page = parse(await response.text());
    const location = response.headers.get('location');
    if (!location && url.origin === site) return page.text;
    const form = page.querySelector('form');
    const fields = (form?.querySelectorAll('input[type=hidden], button[value=allow]') ?? []).map(
      ({ attributes: { name, value } }) => [name, value],
    );
    body = location ? undefined : new URLSearchParams({ ...Object.fromEntries(fields), ...account });
    url = new URL(location ?? form?.getAttribute('action') ?? '', url);
  }
  throw new Error('The login did not lead back to the site.');
}

async function tryDemo(place: Place, program: string, ...args: string[]): Promise<void> {
  const demo = spawn(program, [...args, '--port', '0'], { ...place, detached: true });
  const ended = once(demo, 'close');
  let output = '';
  const welcome = new Promise<string[]>((found, failed) => {
    for (const stream of [demo.stdout, demo.stderr])
      stream.on('data', (text) => {
        output += text;
        const match = /Sample site +(\S+)\s+Email +(\S+)\s+Password +(\S+)\s/.exec(output);
        if (match) found(match);
      });
    void ended.then(() => failed(new Error(output)));
  });
  const [, site = '', email = '', password = ''] = await welcome;
  try {
    if (!(await logIn(site, { email, password })).includes('Demo Visitor')) throw new Error('Nobody is logged in.');
  } finally {
    process.kill(-Number(demo.pid));
    await ended;
  }
}

async function tryInstalling(env: NodeJS.ProcessEnv, ...args: string[]): Promise<void> {
  const place = { cwd: folder(), env };
  run(place, 'npm', 'init', '-y');
  run(place, 'npm', 'install', ...args);
  await tryDemo(place, 'npx', '--no', 'foyer', 'demo');
  rmSync(place.cwd, { recursive: true });
}

try {
  for (const pair of process.argv.slice(2)) {
    const env = environmentOf(pair);
    const clone = { cwd: folder(), env };
    run(clone, 'git', 'clone', process.cwd(), '.');
    const ways: Record<string, () => Promise<void>> = {
      'npm start': () => tryDemo(clone, 'npm', 'start', '--'),
      tarball: () => tryInstalling(env, join(clone.cwd, run(clone, 'npm', 'pack').split('\n').at(-1) ?? '')),
      'git URL': () => tryInstalling(env, '--allow-git=root', `git+file://${clone.cwd}`),
    };
    const versions = `Node ${run(clone, 'node', '-v')}, npm ${run(clone, 'npm', '-v')}`;
    for (const [way, attempt] of Object.entries(ways)) {
      const failure = await attempt().catch(String);
      console.log(`${versions}, ${way}: ${failure ?? 'logged in'}`);
      if (failure) process.exitCode = 1;
    }
    rmSync(clone.cwd, { recursive: true });
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
