import type { DestinationStream } from 'pino';
import { Activity } from '../apps/activity.js';
import { refuseUnreadableRequest } from '../http/api/unreadable-request.js';
import { buildApp } from '../http/app.js';
import { type HttpDeps, siteOf } from '../http/deps.js';
import { loadAssets } from '../http/ui/assets.js';
import type { Brand } from '../http/ui/brand.js';
import { type Clock, systemClock } from '../platform/clock.js';
import type { OpenDatabase } from '../store/database.js';
import { type Background, startBackground } from './background.js';
import { openDatabase, openInstallation } from './installation.js';
import { listen } from './listener.js';
import { createLogger } from './logger.js';
import type { Seed } from './seed/read.js';
import { publicUrlOf, type Settings } from './settings.js';

/** What the demo and tests put in place of the real thing. No flag or variable reaches these. */
export interface Substitutes {
  clock?: Clock;
  logDestination?: DestinationStream;
  openDatabase?(): OpenDatabase;
  seed?: Seed;
  publicUrlAt?(port: number): string;
}

export interface RunningServer {
  url: string;
  port: number;
  deps: HttpDeps;
  background: Background;
  close(): Promise<void>;
}

export async function startServer(settings: Settings, substitutes: Substitutes = {}): Promise<RunningServer> {
  const clock = substitutes.clock ?? systemClock;
  const seed = substitutes.seed ?? (await seedOf(settings));
  const log = await createLogger(settings, substitutes.logDestination);

  const listener = await listen(settings.host, settings.port);
  const cleanUps: (() => Promise<unknown>)[] = [];
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => {
    closing ??= cleanUps
      .reduceRight<Promise<unknown>>((done, next) => done.then(next), listener.close())
      .then(() => undefined);
    return closing;
  };

  try {
    const database = substitutes.openDatabase?.() ?? openDatabase(settings);
    cleanUps.push(() => database.close());
    const issuer = substitutes.publicUrlAt?.(listener.port) ?? publicUrlOf({ ...settings, port: listener.port });
    const brand: Brand = { name: settings.brandName, color: settings.brandColor, logo: settings.brandLogo };
    const installation = await openInstallation(database, settings, clock);
    const deps: HttpDeps = {
      ...installation,
      activity: new Activity(installation.store, clock),
      wakeMailer: () => setImmediate(() => background.mail.run()),
      strictByDefault: settings.strictMode === 'on',
      consoleOpenToAnyone: settings.consoleAccess === 'anyone',
      clock,
      log,
      issuer,
      site: siteOf(issuer),
      brand,
      assets: loadAssets(brand),
      accountPolicy: {
        passwordMinLength: settings.passwordMinLength,
        serviceName: brand.name,
        signUpOpen: settings.signUp === 'open',
        requiresVerifiedEmail: settings.emailVerification === 'required',
      },
      trustedProxies: settings.trustProxy ?? [],
    };
    if (seed) {
      const { applySeed } = await import('./seed/apply.js');
      for (const notice of await applySeed(deps, seed)) log.warn(notice);
    }

    const app = await buildApp(deps);
    const background = startBackground(deps, settings);
    cleanUps.push(() => app.close(), background.stop);
    listener.server.on('clientError', (cause, socket) => refuseUnreadableRequest(deps, cause, socket));
    listener.serve(app.routing);
    return { url: issuer, port: listener.port, deps, background, close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** The YAML parser and the schema are loaded only for a start that needs them. */
async function seedOf(settings: Settings): Promise<Seed | undefined> {
  return settings.seed ? (await import('./seed/read.js')).readSeedFile(settings.seed) : undefined;
}
