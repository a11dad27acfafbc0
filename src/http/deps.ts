import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import type { OAuthDeps } from '../oauth/deps.js';
import type { PageRouter } from './pages/visit.js';
import type { Assets } from './ui/assets.js';
import type { Brand } from './ui/brand.js';
import type { PageContext } from './ui/context.js';

/** The public URL, in the parts that pages and cookies need. */
export interface Site {
  origin: string;
  /** '' at the root of a host, or a path such as '/id'. */
  basePath: string;
  secure: boolean;
}

/** Where the test kit joins in. No setting leads here. */
export interface TestKit {
  addHooks(app: FastifyInstance, deps: HttpDeps): void;
  addEndpoints?(app: FastifyInstance, deps: HttpDeps): void;
  addPages?(pages: PageRouter): void;
  usersToPick?: PageContext['usersToPick'];
}

export interface HttpDeps extends OAuthDeps {
  testKit?: TestKit;
  site: Site;
  brand: Brand;
  assets: Assets;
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
