// Runs the benchmarks named on the command line, or all of them. docs/contributors/performance.md has the method.

import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { ROUND_SECONDS, ROUNDS } from './rig/figures.js';
import { LOAD_CORE } from './rig/servers.js';
import { benchApi } from './work/api.js';
import { benchDeletion } from './work/deletion.js';
import { benchFeatures } from './work/features.js';
import { benchGrowth } from './work/growth.js';
import { benchImport } from './work/import.js';
import { benchLogin } from './work/login.js';
import { benchOperatorPages } from './work/operator-pages.js';
import { benchPasswords } from './work/passwords.js';
import { benchPostgres } from './work/postgres.js';
import { benchRegistrations } from './work/registrations.js';
import { benchScale } from './work/scale.js';
import { benchStart } from './work/start.js';
import { benchTestKit } from './work/test-kit.js';

const benchmarks = new Map(
  Object.entries({
    'test-kit': benchTestKit,
    start: benchStart,
    api: benchApi,
    scale: benchScale,
    login: benchLogin,
    features: benchFeatures,
    passwords: benchPasswords,
    growth: benchGrowth,
    registrations: benchRegistrations,
    postgres: benchPostgres,
    'operator-pages': benchOperatorPages,
    deletion: benchDeletion,
    import: benchImport,
  }),
);

function refuse(message: string): never {
  console.error(message);
  process.exit(1);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : [...benchmarks.keys()];
const chosen = names.map(
  (name) =>
    benchmarks.get(name.toLowerCase()) ??
    refuse(`There is no benchmark "${name}". Choose from: ${[...benchmarks.keys()].join(', ')}.`),
);
if (![ROUNDS, ROUND_SECONDS].every((count) => Number.isInteger(count) && count > 0))
  refuse('Give BENCH_ROUNDS and BENCH_SECONDS whole numbers from 1 up.');
if (spawnSync('wrk', ['--version']).error)
  refuse('The benchmarks need wrk. Install it, for example with "apt install wrk".');
// wrk inherits this.
if (spawnSync('taskset', ['-a', '-p', '-c', LOAD_CORE, String(process.pid)]).status !== 0)
  refuse('The benchmarks need Linux, with taskset and two cores.');

// Exiting, unlike the signal's default, stops the servers and removes the databases.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

console.log(`${cpus()[0]?.model}, Node ${process.version}. Medians of ${ROUNDS} rounds of ${ROUND_SECONDS} s.`);
for (const benchmark of chosen) await benchmark();
