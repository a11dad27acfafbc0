import type { RequestListener } from 'node:http';
import { hash } from '@node-rs/argon2';
import { normalizePassword } from '../accounts/passwords/hash.js';
import type { HttpDeps } from '../http/requests/deps.js';
import type { TestKit } from '../http/test-kit.js';
import { carryKeysOver } from '../operator/installation/keys.js';
import { openMemoryDatabase } from '../operator/installation/open.js';
import type { Seed } from '../operator/seed/read.js';
import { SECOND } from '../platform/clock.js';
import type { Listener } from '../server/listener.js';
import type { Settings } from '../server/settings/settings.js';
import { startServer } from '../server/start.js';
import { Faults } from './faults.js';
import { RequestLog } from './request-log.js';

/** What stays the same from one run to the next. */
export interface Stage {
  settings: Settings;
  listener: Listener;
  seed: Seed;
  extras: Partial<TestKit>;
}

/** The production server, from a start or a reset until the next. */
export interface Run {
  deps: HttpDeps;
  faults: Faults;
  requests: RequestLog;
  handler: RequestListener;
  /** The database as the seed left it. */
  seeded: Buffer;
  advance(seconds: number): void;
  deliverNotices(): Promise<void>;
  close(): Promise<void>;
}

/** A seed's passwords are no secret, and the real cost would slow each start by every user. */
function hashCheaply(password: string): Promise<string> {
  return hash(normalizePassword(password), { memoryCost: 8, timeCost: 1 });
}

export async function startRun({ settings, listener, seed, extras }: Stage, previous?: Run): Promise<Run> {
  const database = openMemoryDatabase(previous?.seeded);
  const faults = new Faults();
  const requests = new RequestLog();
  const served: { handler: RequestListener } = { handler: () => undefined };
  let ahead = 0;
  listener.server.removeAllListeners('clientError');
  const { deps, background, close } = await startServer(settings, {
    clock: { now: () => Date.now() + ahead },
    openDatabase: () => database,
    // The port outlives the run.
    listener: { ...listener, serve: (handler) => Object.assign(served, { handler }), close: async () => undefined },
    seed,
    isSeeded: previous !== undefined,
    hashSeedPassword: hashCheaply,
    mailTransport: async () => undefined,
    testKit: {
      ...extras,
      addHooks(app, deps) {
        requests.listenTo(app, deps.clock);
        faults.applyTo(app, deps);
      },
    },
  });
  if (previous) await carryKeysOver(previous.deps, deps, deps.clock.now());
  return {
    deps,
    faults,
    requests,
    handler: served.handler,
    seeded: previous?.seeded ?? database.snapshot(),
    advance(seconds) {
      ahead += Math.round(seconds * SECOND);
    },
    async deliverNotices() {
      await background.notices.run();
      await background.dispatcher.settled();
    },
    close() {
      faults.stop();
      return close();
    },
  };
}
