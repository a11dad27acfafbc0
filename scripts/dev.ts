// `npm run dev`: serves the example seed, and builds and starts again whenever a source file changes.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { watch } from 'chokidar';

const SETTLE_MS = 100;
// Under localhost, passkeys work. The data is kept, apart from any that `foyer serve` has.
const SETTINGS = ['--seed', 'examples/seed.yaml', '--data', 'foyer-data/dev', '--public-url', 'http://localhost:4000'];

let server: ChildProcess | undefined;
let restarts: Promise<void> = Promise.resolve();
let settling: NodeJS.Timeout | undefined;

function start(): void {
  server = spawn(process.execPath, ['dist/lib/cli.js', 'serve', ...SETTINGS], { stdio: 'inherit' });
}

async function stop(): Promise<void> {
  if (server?.kill()) await once(server, 'exit');
  server = undefined;
}

async function rebuild(): Promise<void> {
  await stop();
  if (spawnSync('npm run --silent build', { shell: true, stdio: 'inherit' }).status === 0) start();
  else console.log('The build failed. Waiting for a change.');
}

// Node's own --watch-path loses track of a file that an editor saves by renaming.
watch(['src', 'examples'], { ignoreInitial: true }).on('all', () => {
  clearTimeout(settling);
  settling = setTimeout(() => {
    restarts = restarts.then(rebuild);
  }, SETTLE_MS);
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop().then(() => process.exit()));
start();
