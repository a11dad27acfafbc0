import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { seedOfObject } from '../../src/operator/seed/read.js';
import { readSettings } from '../../src/server/settings/settings.js';
import { startServer } from '../../src/server/start.js';
import { parseMail } from './servers/mail.js';
import { Storage, secretIn } from './servers/storage.js';
import { BorrowedKeyPairs } from './shortcuts/key-pairs.js';
import { hashSeedPassword } from './shortcuts/seed-hashes.js';

export const EXAMPLE_SEED = join(import.meta.dirname, '../fixtures/seed.example.json');

export const exampleSeed = () => JSON.parse(readFileSync(EXAMPLE_SEED, 'utf8'));

/** The example seed, after `change` has had its way with it. */
export function seedWith(change) {
  const seed = exampleSeed();
  const shop = seed.companies[0].applications[0];
  change({ seed, shop, web: shop.clients[0] });
  return seed;
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'foyer-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The real server on a real database, with a clock that only the test moves. */
class Provider extends Storage {
  logs = [];
  now = Date.now();
  port = 0;
  #keyPairs = new BorrowedKeyPairs();

  /** Storage that a test prepares, or names itself, starts empty and is migrated by the server. */
  async startAnew(options = {}, prepare = undefined) {
    const isOrdinary = !prepare && !('data' in options) && !('databaseUrl' in options);
    await (isOrdinary ? this.createMigrated() : this.create());
    await prepare?.(this);
    await this.start(options);
  }

  async start({ seed = exampleSeed(), ...options } = {}) {
    const settings = readSettings({
      port: this.port,
      data: this.data,
      databaseUrl: this.databaseUrl,
      trustProxy: 'loopback',
      ...options,
    });
    this.server = await startServer(settings, {
      clock: { now: () => this.now },
      logDestination: { write: (line) => this.logs.push(line) },
      seed: seed ? seedOfObject(seed, 'seed.json') : undefined,
      hashSeedPassword,
      newKeyPair: this.#keyPairs.take,
    });
    this.port = this.server.port;
    this.url = `http://127.0.0.1:${this.port}`;
  }

  async restart(options) {
    await this.server.close();
    this.port = 0;
    await this.start(options);
  }

  /** On the same port, for a test whose pages already know the address. */
  async restartInPlace(options) {
    await this.server.close();
    await this.start(options);
  }

  advance(seconds) {
    this.now += seconds * 1000;
  }

  /** The mails written since the last call, oldest first. */
  async newMail() {
    await this.server.background.mail.run();
    const folder = join(this.data, 'mail');
    const files = existsSync(folder)
      ? readdirSync(folder)
          .sort()
          .map((name) => join(folder, name))
      : [];
    const mails = await Promise.all(files.map((file) => parseMail(readFileSync(file))));
    for (const file of files) rmSync(file);
    return mails;
  }

  async close() {
    await this.server?.close();
    this.#keyPairs.giveBack();
    await this.remove();
    expect(secretIn(this.logs.join(''))).toBeUndefined();
  }
}

/** A provider for one test. `prepare` may fill its storage first. */
export async function startProvider(options, prepare) {
  const provider = new Provider();
  onTestFinished(() => provider.close());
  await provider.startAnew(options, prepare);
  return provider;
}

/** A provider that the tests of one file share. */
export function sharedProvider(options) {
  const provider = new Provider();
  beforeAll(async () => provider.startAnew(typeof options === 'function' ? await options() : options));
  afterAll(() => provider.close());
  return provider;
}
