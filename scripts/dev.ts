// One run of `npm run dev`. Node starts it again whenever a source file changes.
import { spawnSync } from 'node:child_process';

if (spawnSync('npm run --silent build', { shell: true, stdio: 'inherit' }).status !== 0) process.exit(1);

// Under localhost, passkeys work. The data is kept from one run to the next, apart from any that `foyer serve` has.
const settings = ['--seed', 'examples/seed.yaml', '--data', 'foyer-data/dev', '--public-url', 'http://localhost:4000'];
process.argv.splice(2, 0, 'serve', ...settings);
await import(new URL('../lib/cli.js', import.meta.url).href);
