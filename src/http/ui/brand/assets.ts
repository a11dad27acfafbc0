import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { buttonLabelsOf, type Catalogue } from '../../../text/catalogue.js';
import type { Languages } from '../../../text/languages.js';
import { directionOf } from '../../../text/tags.js';
import { type Brand, brandStyles, defaultLogo, type Image } from './brand.js';
import { type ButtonLabel, buttonDesign, buttonImage } from './login-button.js';

const SCRIPT = 'text/javascript; charset=utf-8';

export interface Asset {
  type: string;
  body: Buffer;
  gzipped?: Buffer;
  version: string;
}

/** The operator's style sheet is beside their files, so that it can name them as they are named on disk. */
export const OWN_FILES = '/assets/brand';

export const assetPaths = {
  styles: '/assets/pages.css',
  script: '/assets/pages.js',
  passkeys: '/assets/passkeys.js',
  logo: '/assets/logo',
  darkLogo: '/assets/logo-dark',
  favicon: '/favicon.ico',
  ownStyles: `${OWN_FILES}/styles.css`,
  sdk: '/sdk/login1.js',
} as const;

export type AssetName = keyof typeof assetPaths;

/** Each is made when it is first asked for, so that a start waits for none. */
export interface Assets {
  named(name: AssetName): Asset;
  /** One of the button images that other people's sites load, such as `brand-medium.svg`. */
  button(fileName: string, text: Catalogue): Asset | undefined;
  ownFile(path: string): Asset | undefined;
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

const STYLES = 'text/css; charset=utf-8';

function imageOf(brand: Brand, image: Image | undefined): Asset {
  const { type, bytes } = image ?? brand.logo ?? defaultLogo(brand);
  return assetOf(type, bytes);
}

const makers: Record<AssetName, (brand: Brand, languages: Languages) => Asset> = {
  styles: (brand) => assetOf(STYLES, built('pages.css') + brandStyles(brand)),
  ownStyles: (brand) => assetOf(STYLES, brand.styles ?? ''),
  script: () => assetOf(SCRIPT, built('pages.js')),
  passkeys: () => assetOf(SCRIPT, built('passkeys.js')),
  logo: (brand) => imageOf(brand, brand.logo),
  darkLogo: (brand) => imageOf(brand, brand.darkLogo),
  favicon: (brand) => imageOf(brand, brand.favicon),
  sdk(brand, languages) {
    const design = { ...buttonDesign(brand), labels: labelsOf(brand, languages) };
    return assetOf(SCRIPT, `(FOYER_BUTTON=>{${built('login1.js')}})(${JSON.stringify(design)});\n`);
  },
};

/** The usual language's is first. */
function labelsOf({ name }: Brand, languages: Languages): ButtonLabel[] {
  const labels = buttonLabelsOf(languages, name);
  return [...new Set([languages.usual, ...languages.offered])].map((tag) => [tag, directionOf(tag), labels[tag] ?? '']);
}

function buttonsOf(brand: Brand, text: Catalogue): Map<string, Asset> {
  const design = buttonDesign(brand);
  const label = text.common.loginWith({ brand: brand.name });
  return new Map(
    Object.entries(design.themes).flatMap(([themeName, theme]) =>
      Object.entries(design.sizes).map(([sizeName, size]): [string, Asset] => [
        `${themeName}-${sizeName}.svg`,
        assetOf('image/svg+xml', buttonImage({ label, icon: design.icon, direction: text.direction }, size, theme)),
      ]),
    ),
  );
}

const byBrand = new WeakMap<Brand, Assets>();

/** Those of one server. */
export function assetsOf({ brand, languages }: { brand: Brand; languages: Languages }): Assets {
  const assets = byBrand.get(brand) ?? newAssets(brand, languages);
  byBrand.set(brand, assets);
  return assets;
}

function newAssets(brand: Brand, languages: Languages): Assets {
  const made: Partial<Record<AssetName, Asset>> = {};
  const buttons = new Map<string, Map<string, Asset>>();
  const ownFiles = new Map([...brand.files].map(([path, { type, bytes }]) => [path, assetOf(type, bytes)]));
  return {
    named(name) {
      made[name] ??= makers[name](brand, languages);
      return made[name];
    },
    button(fileName, text) {
      if (!buttons.has(text.language)) buttons.set(text.language, buttonsOf(brand, text));
      return buttons.get(text.language)?.get(fileName);
    },
    ownFile: (path) => ownFiles.get(path),
  };
}
