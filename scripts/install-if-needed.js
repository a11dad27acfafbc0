// Plain JavaScript, because it runs before TypeScript is installed.
import { spawnSync } from 'node:child_process';

const npm = (command, stdio) => spawnSync(`npm ${command} --include=dev`, { shell: true, stdio }).status ?? 1;

if (npm('ls', 'ignore') !== 0) {
  console.log('Installing dependencies. This can take a few minutes, the first time only.');
  process.exitCode = npm('ci --loglevel=warn', 'inherit');
}
