import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DAY, SECOND } from '../../src/platform/clock.js';
import { readSettings } from '../../src/server/settings/settings.js';
import { startServer } from '../../src/server/start.js';
import { atMost, report } from '../rig/figures.js';
import { crowd } from '../rig/load.js';
import { sizeOf } from './growth.js';

const REGISTRATIONS = 100_000;
const NETWORKS = 2000;

/** A flood from many networks, none of which is over its rate, with one from a network of its own after each thousand. */
export async function benchRegistrations(): Promise<void> {
  const data = mkdtempSync(join(tmpdir(), 'foyer-bench-'));
  let ahead = 0;
  const settings = readSettings({
    port: 0,
    data,
    selfRegistration: 'open',
    trustProxy: 'loopback',
    logLevel: 'silent',
  });
  const server = await startServer(settings, { clock: { now: () => Date.now() + ahead } });
  const register = async (network: number): Promise<void> => {
    const response = await fetch(`${server.url}/auth/o2/register`, {
      method: 'POST',
      headers: { 'x-forwarded-for': `10.0.${network >> 8}.${network & 255}` },
      body: JSON.stringify({ client_name: 'Agent', redirect_uris: ['http://localhost/callback'] }),
    });
    if (response.status !== 201) throw new Error(`A registration was refused: ${await response.text()}`);
    await response.arrayBuffer();
  };
  const measure = async (): Promise<{ rows: number; kB: number }> => {
    // The file shrinks a little at each checkpoint, until it is the same twice.
    for (let last = -1, kB = 0; kB !== last; await sleep(5 * SECOND))
      [last, kB] = [kB, statSync(join(data, 'foyer.db')).size];
    return { rows: sizeOf({ data }).rows, kB: statSync(join(data, 'foyer.db')).size / 1024 };
  };
  try {
    const before = await measure();
    let sent = 0;
    await crowd(() => register(++sent % 1000 === 0 ? NETWORKS + sent / 1000 : sent % NETWORKS), {
      count: REGISTRATIONS,
    });
    const flooded = await measure();
    ahead = DAY;
    await server.background.sweep.run();
    const swept = await measure();
    report('100,000 registrations that nobody used', {
      Before: `${before.rows} rows in ${before.kB} kB`,
      'After the flood': `${flooded.rows} rows in ${flooded.kB} kB`,
      'A day later': `rows added: ${atMost(swept.rows - before.rows, 0)}, in ${swept.kB} kB`,
    });
  } finally {
    await server.close();
    rmSync(data, { recursive: true });
  }
}
