import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { type Call, expectAnswer, httpTextOf, send } from './calls.js';
import { percentile, ROUND_SECONDS, type Speed } from './figures.js';
import { type Server, scratch } from './servers.js';

const CONNECTIONS = 32;
const WRK_SCRIPT = new URL('../../../bench/rig/wrk.lua', import.meta.url).pathname;

export interface CheckedCall extends Call {
  /** A text that its answer must have. */
  expected: string;
  /** A second call, which shows that the first one's answer is good. */
  proof?(body: string): CheckedCall;
}

async function check(port: number, call: CheckedCall): Promise<void> {
  const answer = await send(port, call);
  expectAnswer(answer, 200, call.expected);
  if (call.proof) await check(port, call.proof(answer.body));
}

/** Calls that do not depend on each other's answers. */
export interface Workload {
  calls: CheckedCall[];
  /** A text that every right answer has. */
  marker: string;
}

export interface Pace {
  connections?: number;
  seconds?: number;
}

/** Runs `act` for every number below `count`, or until `isOver`, with several under way at once. */
export async function crowd(
  act: (turn: number) => Promise<unknown>,
  { count = Number.POSITIVE_INFINITY, connections = CONNECTIONS, isOver = (): boolean => false },
): Promise<void> {
  let turn = 0;
  const member = async (): Promise<void> => {
    while (turn < count && !isOver()) await act(turn++);
  };
  await Promise.all(Array.from({ length: connections }, member));
}

/** Checks each call's own answer once. The function returned runs a round of wrk, which checks the status and the marker. */
export async function prepareWrk(
  server: Server,
  { calls, marker }: Workload,
): Promise<(pace?: Pace) => Promise<Speed>> {
  const { port } = server;
  await crowd((turn) => check(port, calls[turn] as CheckedCall), { count: calls.length });

  const file = join(scratch, `${port}.calls`);
  writeFileSync(file, calls.map((call) => `${httpTextOf(port, call)}\0`).join(''));

  return async ({ connections = CONNECTIONS, seconds = ROUND_SECONDS } = {}) => {
    const before = server.processorSeconds();
    const flags = ['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout=10s', '-s', WRK_SCRIPT];
    const { stdout } = await promisify(execFile)('wrk', [...flags, `http://127.0.0.1:${port}`, '--', file, marker]);
    const [answered = 0, took = 0, p99 = 0, wrong] = (stdout.trim().split('\n').at(-1) ?? '').split(' ').map(Number);
    if (wrong !== 0 || answered === 0)
      throw new Error(`${wrong} of ${answered} answers were wrong or missing.\n${stdout}`);
    return { perSecond: answered / took, p99, busy: (server.processorSeconds() - before) / took };
  };
}

/** A round of work that takes several calls, each depending on the last. */
export async function timeFlow(
  server: Server,
  flow: () => Promise<unknown>,
  { connections, seconds = ROUND_SECONDS, isOver }: Pace & { isOver?: () => boolean } = {},
): Promise<Speed> {
  const times: number[] = [];
  const [before, began] = [server.processorSeconds(), performance.now()];
  await crowd(
    async () => {
      const start = performance.now();
      await flow();
      times.push(performance.now() - start);
    },
    { connections, isOver: isOver ?? (() => performance.now() - began > seconds * 1000) },
  );
  const took = (performance.now() - began) / 1000;
  return {
    perSecond: times.length / took,
    p99: percentile(times, 0.99),
    busy: (server.processorSeconds() - before) / took,
  };
}

/** Hands out the items one after another, over and over. */
export function cycle<Item>(items: Item[]): () => Item {
  let turn = 0;
  return () => items[turn++ % items.length] as Item;
}
