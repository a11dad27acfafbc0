// Plain JavaScript, because it runs before TypeScript is installed.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const npm = (command, stdio) => spawnSync(`npm ${command} --include=dev`, { shell: true, stdio }).status ?? 1;
const loads = (driver) => spawnSync(process.execPath, ['-e', `require('${driver}')(':memory:')`]).status === 0;

// As in src/store/sqlite/driver.ts. `npm ls` misses a driver that is absent, or was built for another Node.
const takesPrebuilt = Number(process.versions.napi) >= 10;
const hasDriver = () => (takesPrebuilt && loads('better-sqlite3-13')) || loads('better-sqlite3');

/** Runs every install script but the one that would compile a driver which this Node does not need. */
function installWithoutCompiling() {
  const { allowScripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  const others = Object.keys(allowScripts).filter((name) => allowScripts[name] && name !== 'better-sqlite3');
  return (
    npm('ci --loglevel=warn --ignore-scripts', 'inherit') ||
    npm(`rebuild ${hasDriver() ? others.join(' ') : ''}`, 'inherit')
  );
}

if (npm('ls', 'ignore') !== 0 || !hasDriver()) {
  console.log('Installing dependencies. This can take a few minutes, the first time only.');
  process.exitCode = takesPrebuilt ? installWithoutCompiling() : npm('ci --loglevel=warn', 'inherit');
}
