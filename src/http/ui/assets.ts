import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { type Brand, brandStyles, defaultLogo } from './brand.js';
import { buttonDesign, buttonImage } from './login-button.js';

const SCRIPT = 'text/javascript; charset=utf-8';

export interface Asset {
  path: string;
  type: string;
  body: Buffer;
  gzipped?: Buffer;
  version: string;
}

export interface Assets {
  styles: Asset;
  script: Asset;
  passkeys: Asset;
  logo: Asset;
  /** What other people's sites load: the browser SDK and the button images. */
  forSites: Asset[];
}

function assetOf(path: string, type: string, content: Buffer | string): Asset {
  const body = Buffer.from(content);
  const version = createHash('sha256').update(body).digest('hex').slice(0, 16);
  return { path, type, body, version, gzipped: type.startsWith('text/') ? gzipSync(body) : undefined };
}

/** A file that `npm run build` bundled for browsers. */
function built(name: string): string {
  return readFileSync(createRequire(import.meta.url).resolve(`#assets/${name}`), 'utf8');
}

export function loadAssets(brand: Brand): Assets {
  const logo = brand.logo ?? defaultLogo(brand);
  const design = buttonDesign(brand);
  const buttons = Object.entries(design.themes).flatMap(([themeName, theme]) =>
    Object.entries(design.sizes).map(([sizeName, size]) =>
      assetOf(`/sdk/buttons/${themeName}-${sizeName}.svg`, 'image/svg+xml', buttonImage(design, size, theme)),
    ),
  );
  const sdk = `(FOYER_BUTTON=>{${built('login1.js')}})(${JSON.stringify(design)});\n`;
  return {
    styles: assetOf('/assets/pages.css', 'text/css; charset=utf-8', built('pages.css') + brandStyles(brand)),
    script: assetOf('/assets/pages.js', SCRIPT, built('pages.js')),
    passkeys: assetOf('/assets/passkeys.js', SCRIPT, built('passkeys.js')),
    logo: assetOf('/assets/logo', logo.type, logo.bytes),
    forSites: [assetOf('/sdk/login1.js', SCRIPT, sdk), ...buttons],
  };
}
