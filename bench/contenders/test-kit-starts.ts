// Prints how long a new process takes to load the test kit, and to start a provider the first time and later.
import { percentile } from '../rig/figures.js';

const STARTS = 15;

const loadBegan = performance.now();
const { startTestProvider } = await import('foyer-login/testing');
const load = performance.now() - loadBegan;

const times: number[] = [];
while (times.length < STARTS) {
  const began = performance.now();
  const provider = await startTestProvider();
  times.push(performance.now() - began);
  await provider.close();
}
console.log(JSON.stringify({ load, first: times[0], later: percentile(times.slice(1), 0.5) }));
