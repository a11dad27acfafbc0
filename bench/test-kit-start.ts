// How long a test provider takes to start once its module is loaded, beside a Fastify server with one route.
import Fastify from 'fastify';
import { startTestProvider } from 'foyer-login/testing';

const ROUNDS = 50;

type Start = () => Promise<{ close(): Promise<unknown> }>;

async function startBareServer(): ReturnType<Start> {
  const app = Fastify().get('/', async () => ({}));
  await app.listen({ host: '127.0.0.1', port: 0 });
  return { close: async () => app.close() };
}

async function millisecondsOf(start: Start): Promise<number> {
  const began = performance.now();
  const server = await start();
  const taken = performance.now() - began;
  await server.close();
  return taken;
}

function percentile(times: number[], share: number): number {
  return times.toSorted((a, b) => a - b)[Math.floor(times.length * share)] ?? Number.NaN;
}

const kit: number[] = [];
const bare: number[] = [];
for (let round = 0; round < ROUNDS; round++) {
  kit.push(await millisecondsOf(startTestProvider));
  bare.push(await millisecondsOf(startBareServer));
}

for (const [name, times] of Object.entries({ 'Test provider': kit, 'Bare Fastify': bare })) {
  const [first, median, slow] = [times[0], percentile(times, 0.5), percentile(times, 0.95)].map((ms) => ms?.toFixed(1));
  console.log(`${name}: first ${first} ms, median ${median} ms, 95th percentile ${slow} ms`);
}
console.log(`Ratio of the medians: ${(percentile(kit, 0.5) / percentile(bare, 0.5)).toFixed(1)}`);
