import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import type { Catalogue } from '../../../text/catalogue.js';
import { type Brand, brandStyles, defaultLogo } from './brand.js';
import { buttonDesign, buttonImage } from './login-button.js';

const SCRIPT = 'text/javascript; charset=utf-8';

export interface Asset {
  type: string;
  body: Buffer;
  gzipped?: Buffer;
  version: string;
}

export const assetPaths = {
  styles: '/assets/pages.css',
  script: '/assets/pages.js',
  passkeys: '/assets/passkeys.js',
  logo: '/assets/logo',
  sdk: '/sdk/login1.js',
} as const;

export type AssetName = keyof typeof assetPaths;

/** Each is made when it is first asked for, so that a start waits for none. */
export interface Assets {
  named(name: AssetName): Asset;
  /** One of the button images that other people's sites load, such as `brand-medium.svg`. */
  button(fileName: string): Asset | undefined;
}

function assetOf(type: string, content: Buffer | string): Asset {
  const body = Buffer.from(content);
  const version = createHash('sha256').update(body).digest('hex').slice(0, 16);
  return { type, body, version, gzipped: type.startsWith('text/') ? gzipSync(body) : undefined };
}

/** A file that `npm run build` bundled for browsers. */
function built(name: string): string {
  return readFileSync(createRequire(import.meta.url).resolve(`#assets/${name}`), 'utf8');
}

const makers: Record<AssetName, (brand: Brand, text: Catalogue) => Asset> = {
  styles: (brand) => assetOf('text/css; charset=utf-8', built('pages.css') + brandStyles(brand)),
  script: () => assetOf(SCRIPT, built('pages.js')),
  passkeys: () => assetOf(SCRIPT, built('passkeys.js')),
  logo(brand) {
    const { type, bytes } = brand.logo ?? defaultLogo(brand);
    return assetOf(type, bytes);
  },
  sdk: (brand, text) =>
    assetOf(SCRIPT, `(FOYER_BUTTON=>{${built('login1.js')}})(${JSON.stringify(buttonDesign(brand, text))});\n`),
};

function buttonsOf(brand: Brand, text: Catalogue): Map<string, Asset> {
  const design = buttonDesign(brand, text);
  return new Map(
    Object.entries(design.themes).flatMap(([themeName, theme]) =>
      Object.entries(design.sizes).map(([sizeName, size]): [string, Asset] => [
        `${themeName}-${sizeName}.svg`,
        assetOf('image/svg+xml', buttonImage(design, size, theme)),
      ]),
    ),
  );
}

export function assetsOf(brand: Brand, text: Catalogue): Assets {
  const made: Partial<Record<AssetName, Asset>> = {};
  let buttons: Map<string, Asset> | undefined;
  return {
    named(name) {
      made[name] ??= makers[name](brand, text);
      return made[name];
    },
    button(fileName) {
      buttons ??= buttonsOf(brand, text);
      return buttons.get(fileName);
    },
  };
}
