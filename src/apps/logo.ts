import { sha256 } from '../platform/crypto.js';
import { imageTypeOf } from '../platform/files/image-type.js';
import { MAX_LOGO_BYTES, MAX_LOGO_PIXELS } from '../platform/limits.js';
import type { LogoInfo } from '../store/apps/applications.js';

const SHOWN_HEIGHT = 50;
const SHOWN_WIDTH = 400;
/** Pixels kept for each one shown, for dense screens. */
const DENSITY = 3;

export type LogoProblem = 'logoTooLarge' | 'logoTooManyPixels' | 'logoFormat' | 'logoDamaged';

export interface Logo {
  info: LogoInfo;
  png: Buffer;
}

/** Re-encodes an upload as an upright PNG, so that nothing but its pixels is ever served. */
export async function prepareLogo(upload: Buffer, maxPixels: number = MAX_LOGO_PIXELS): Promise<Logo | LogoProblem> {
  if (upload.length > MAX_LOGO_BYTES) return 'logoTooLarge';
  // Checked first, so that no other decoder ever sees an upload.
  if (!['image/png', 'image/jpeg', 'image/gif'].includes(imageTypeOf(upload) ?? '')) return 'logoFormat';
  const { default: sharp } = await import('sharp');
  try {
    const { width, height } = (await sharp(upload, { limitInputPixels: false }).metadata()).autoOrient;
    if (width * height > maxPixels) return 'logoTooManyPixels';
    const png = await sharp(upload, { limitInputPixels: maxPixels, failOn: 'error', autoOrient: true })
      .resize({ width: SHOWN_WIDTH * DENSITY, height: SHOWN_HEIGHT * DENSITY, fit: 'inside', withoutEnlargement: true })
      .png()
      .toBuffer();
    const scale = Math.min(1, SHOWN_HEIGHT / height, SHOWN_WIDTH / width);
    const shown = (pixels: number): number => Math.max(1, Math.round(pixels * scale));
    return {
      png,
      info: { version: sha256(png.toString('base64')).slice(0, 16), width: shown(width), height: shown(height) },
    };
  } catch {
    return 'logoDamaged';
  }
}
