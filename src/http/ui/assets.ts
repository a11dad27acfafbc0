import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type Brand, brandStyles, defaultLogo } from './brand.js';

export interface Asset {
  path: string;
  type: string;
  body: Buffer;
  version: string;
}

export type Assets = Record<'styles' | 'script' | 'logo', Asset>;

export function assetOf(path: string, type: string, content: Buffer | string): Asset {
  const body = Buffer.from(content);
  return { path, type, body, version: createHash('sha256').update(body).digest('hex').slice(0, 16) };
}

/** A file that `npm run build` bundled for browsers. */
function built(name: string): string {
  return readFileSync(createRequire(import.meta.url).resolve(`#assets/${name}`), 'utf8');
}

export function loadAssets(brand: Brand): Assets {
  const logo = brand.logo ?? defaultLogo(brand);
  return {
    styles: assetOf('/assets/pages.css', 'text/css; charset=utf-8', built('pages.css') + brandStyles(brand)),
    script: assetOf('/assets/pages.js', 'text/javascript; charset=utf-8', built('pages.js')),
    logo: assetOf('/assets/logo', logo.type, logo.bytes),
  };
}
