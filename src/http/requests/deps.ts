import type { IncomingMessage } from 'node:http';
import type { Logger } from 'pino';
import type { OAuthDeps } from '../../oauth/deps.js';
import type { Languages } from '../../text/languages.js';
import type { Brand } from '../ui/brand/brand.js';
import type { PageContext } from '../ui/context.js';

/** The public URL, in the parts that pages and cookies need. */
export interface Site {
  origin: string;
  /** '' at the root of a host, or a path such as '/id'. */
  basePath: string;
  secure: boolean;
}

/** What the operator's pages need of the settings. */
export interface Hosting {
  /** Settings that are unsafe or missing, each with its remedy. */
  risks(): string[];
  /** False on PostgreSQL, whose backups Foyer cannot see. */
  seesBackups: boolean;
  /** Undefined where mail goes to a server. */
  mailFolder: string | undefined;
  /** Past the queue, so that a failure can be shown. It throws a `SetupError` with the cause. */
  sendTestMail(to: string): Promise<void>;
}

export interface HttpDeps extends OAuthDeps {
  /** Set under the test kit. No setting leads here. */
  testServer?: Pick<PageContext, 'usersToPick'>;
  languages: Languages;
  /** The operator's own pages for an account's settings, and for signing out. */
  accountUrl: string | undefined;
  logoutUrl: string | undefined;
  adminKey: string | undefined;
  /** Set where /admin is served on that port alone. */
  adminPort: number | undefined;
  hosting: Hosting;
  site: Site;
  brand: Brand;
  trustedProxies: string[];
  log: Logger;
  observeRequest:
    | ((request: { route: string; status: number; error: string | undefined; ms: number }) => void)
    | undefined;
}

export function siteOf(publicUrl: string): Site {
  const url = new URL(publicUrl);
  return { origin: url.origin, basePath: url.pathname.replace(/\/$/, ''), secure: url.protocol === 'https:' };
}

/** Whether /admin exists for this request. */
export function reachesAdmin({ adminPort }: HttpDeps, request: IncomingMessage): boolean {
  return adminPort === undefined || request.socket.localPort === adminPort;
}
