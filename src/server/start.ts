import type { Server as HttpsServer } from 'node:https';
import type { DestinationStream } from 'pino';
import { refuseUnreadableRequest } from '../http/api/unreadable-request.js';
import { buildApp } from '../http/app.js';
import { type HttpDeps, siteOf } from '../http/requests/deps.js';
import type { TestKit } from '../http/test-kit.js';
import type { Courier } from '../mail/outbox.js';
import { CallRates } from '../oauth/clients/call-rates.js';
import { SecretGuesses } from '../oauth/clients/secret-guesses.js';
import { OpenPairs } from '../oauth/device/open-pairs.js';
import { openDatabase, openInstallation } from '../operator/installation/open.js';
import type { Seed } from '../operator/seed/read.js';
import { type Clock, systemClock } from '../platform/clock.js';
import type { Repeating } from '../platform/repeat.js';
import type { OpenDatabase } from '../store/database.js';
import { type Background, startBackground } from './background.js';
import { hostingOf } from './hosting.js';
import { type Listener, listen } from './listener.js';
import { createLogger } from './logger.js';
import { brandOf, languagesOf } from './look.js';
import { collectMetrics, serveMetrics } from './metrics.js';
import { ruleDepsOf } from './rule-deps.js';
import { checkServingSettings } from './settings/combinations.js';
import { publicUrlOf, type Settings } from './settings/settings.js';
import { checkStoredWaysIn } from './ways-in.js';

/** What the demo, the test kit and tests put in place of the real thing. No flag or variable reaches these. */
export interface Substitutes {
  clock?: Clock;
  logDestination?: DestinationStream;
  openDatabase?(): OpenDatabase;
  seed?: Seed;
  /** The database has the seed already. */
  isSeeded?: boolean;
  publicUrlAt?(port: number): string;
  listener?: Listener;
  hashSeedPassword?(password: string): Promise<string>;
  newKeyPair?: HttpDeps['newKeyPair'];
  mailTransport?: Courier['transport'];
  testKit?: TestKit;
}

export interface RunningServer {
  url: string;
  port: number;
  metricsPort: number | undefined;
  deps: HttpDeps;
  background: Background;
  /** Looks for a renewed certificate, where it serves TLS. */
  renewals: Repeating | undefined;
  close(): Promise<void>;
}

export async function startServer(settings: Settings, substitutes: Substitutes = {}): Promise<RunningServer> {
  checkServingSettings(settings);
  const clock = substitutes.clock ?? systemClock;
  const seed = substitutes.seed ?? (await seedOf(settings));
  const [brand, languages] = [brandOf(settings), await languagesOf(settings)];
  const providers = seed?.content.providers ?? [];
  const log = await createLogger(settings, substitutes.logDestination);

  const { tlsCert: cert, tlsKey: key } = settings;
  const tls = cert && key && { files: { cert, key }, ...(await import('./certificate.js')) };
  const listener =
    substitutes.listener ?? (await listen(settings.host, settings.port, { tls: tls?.checkedPair(tls.files) }));
  const listeners = [listener];
  const cleanUps: (() => Promise<unknown>)[] = [];
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => {
    closing ??= cleanUps
      .reduceRight<Promise<unknown>>(
        (done, next) => done.then(next),
        Promise.all(listeners.map((each) => each.close())),
      )
      .then(() => undefined);
    return closing;
  };

  try {
    const { adminHost, adminPort } = settings;
    if (adminPort !== undefined)
      listeners.push(await listen(adminHost, adminPort, { tls: tls?.checkedPair(tls.files), flag: '--admin-port' }));
    const servers = listeners.map(({ server }) => server);
    const renewals = tls?.followRenewals(servers as HttpsServer[], tls.files, log);
    if (renewals) cleanUps.push(renewals.stop);
    const database: OpenDatabase & { warnings?: string[] } =
      substitutes.openDatabase?.() ?? (await openDatabase(settings, { isMainWriter: settings.workers === 1 }));
    cleanUps.push(() => database.close());
    for (const warning of database.warnings ?? []) log.warn(warning);
    const issuer = substitutes.publicUrlAt?.(listener.port) ?? publicUrlOf({ ...settings, port: listener.port });
    const metrics = settings.metricsPort === undefined ? undefined : await collectMetrics();
    // With workers, the first process serves their sum.
    const metricsListener = metrics && settings.workers === 1 ? await serveMetrics(settings, metrics.read) : undefined;
    if (metricsListener) cleanUps.push(metricsListener.close);
    let background: Background | undefined;
    const deps: HttpDeps = {
      ...ruleDepsOf(await openInstallation(database, settings, clock), settings, clock),
      wakeMailer: () => setImmediate(() => background?.mail.run()),
      wakeDispatcher: () => setImmediate(() => background?.notices.run()),
      log,
      issuer,
      providers,
      secretGuesses: new SecretGuesses(clock),
      callRates: new CallRates(clock),
      openPairs: new OpenPairs(),
      accountUrl: settings.accountUrl,
      logoutUrl: settings.logoutUrl,
      adminKey: settings.adminKey,
      adminPort: listeners[1]?.port,
      hosting: hostingOf(settings, issuer, substitutes.mailTransport),
      site: siteOf(issuer),
      brand,
      trustedProxies: settings.trustProxy ?? [],
      observeRequest: metrics?.observeRequest,
      newKeyPair: substitutes.newKeyPair,
      testServer: substitutes.testKit,
      languages,
    };
    await checkStoredWaysIn(deps, settings);
    if (seed && !substitutes.isSeeded) {
      const { applySeed } = await import('../operator/seed/apply.js');
      for (const notice of await applySeed(deps, seed, substitutes.hashSeedPassword)) log.warn(notice);
    }

    const app = await buildApp(deps, substitutes.testKit);
    background = startBackground(deps, settings, substitutes.mailTransport);
    cleanUps.push(app.close, background.stop);
    for (const { server, serve } of listeners) {
      server.on('clientError', (cause, socket) => refuseUnreadableRequest(deps, cause, socket));
      serve(app.handle);
    }
    return { url: issuer, port: listener.port, metricsPort: metricsListener?.port, deps, background, renewals, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** The YAML parser and the schema are loaded only for a start that needs them. */
async function seedOf(settings: Settings): Promise<Seed | undefined> {
  return settings.seed ? (await import('../operator/seed/read.js')).readSeedFile(settings.seed) : undefined;
}
