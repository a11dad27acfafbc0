import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import type { Engine } from './rig/databases.js';
import { kills } from './scenarios/kills.js';
import { postgres, type Replication } from './scenarios/postgres.js';
import { steady } from './scenarios/steady.js';
import { upgrade } from './scenarios/upgrade.js';

interface Options {
  seed: string;
  database?: Engine;
  kills: number;
  outage: number;
  replication: Replication;
  minutes: number;
  rate: number;
  users: number;
}

const ENGINES: Engine[] = ['sqlite', 'postgres'];

async function inTurn(engines: Engine[], run: (engine: Engine) => Promise<string[]>): Promise<string[]> {
  const findings: string[] = [];
  for (const engine of engines) findings.push(...(await run(engine)));
  return findings;
}

/** Each returns its findings. */
const scenarios: Record<string, (options: Options, engines: Engine[]) => Promise<string[]>> = {
  kills: (options, engines) => inTurn(engines, (engine) => kills(engine, options.seed, options.kills, options.minutes)),
  postgres: ({ seed, outage, replication }) => postgres(seed, outage, replication),
  steady: async ({ seed, minutes, rate }, engines) =>
    (await Promise.all(engines.map((engine) => steady(engine, seed, minutes, rate)))).flat(),
  upgrade: ({ users }, engines) => upgrade(engines, users),
};

function positive(text: string): number {
  const value = Number(text.replace(/[,_]/g, ''));
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError('Give a number above 0.');
}

const command = new Command('npm run soak --')
  .description('Puts Foyer under load and faults, and checks each answer. See docs/contributors/faults.md.')
  .addArgument(new Argument('[scenarios...]', 'all, unless named').choices(Object.keys(scenarios)))
  .addOption(new Option('--database <engine>', 'both, unless set').choices(ENGINES))
  .option('--seed <text>', 'decides every random choice', '1')
  .option('--kills <count>', 'kills: on each database', positive, 500)
  .option('--outage <seconds>', 'postgres: how long each fault lasts', positive, 20)
  .addOption(
    new Option('--replication <mode>', 'postgres: async is there to fail').choices(['sync', 'async']).default('sync'),
  )
  .option('--minutes <count>', 'steady: how long; kills: at most, on each database', positive, 60)
  .option('--rate <steps>', 'steady: steps a second on each database', positive, 5)
  .option('--users <count>', 'upgrade: in the database', positive, 1_000_000)
  .parse();

const options = command.opts<Options>();
let findings = 0;
for (const [name, run] of Object.entries(scenarios))
  if (command.args.length === 0 || command.args.includes(name))
    findings += (await run(options, options.database ? [options.database] : ENGINES)).length;
console.log(`\n${findings} findings with seed ${options.seed}`);
process.exit(findings > 0 ? 1 : 0);
