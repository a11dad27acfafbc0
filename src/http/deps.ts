import type { Logger } from 'pino';
import type { OAuthDeps } from '../oauth/deps.js';
import type { Assets } from './ui/assets.js';
import type { Brand } from './ui/brand.js';

/** The public URL, in the parts that pages and cookies need. */
export interface Site {
  origin: string;
  /** '' at the root of a host, or a path such as '/id'. */
  basePath: string;
  secure: boolean;
}

export interface HttpDeps extends OAuthDeps {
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
