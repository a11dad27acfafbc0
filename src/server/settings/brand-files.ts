import { readdirSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import querystring from 'node:querystring';
import type { Image } from '../../http/ui/brand/brand.js';
import { imageTypeOf } from '../../platform/files/image-type.js';
import { readLimitedFile, readTextFile } from '../../platform/files/text-file.js';
import { errorCodeOf, reasonOf, SetupError } from '../../platform/setup-error.js';
import { refuse } from './values.js';

const MAX_IMAGE_BYTES = 1024 * 1024;
const MAX_STYLES_BYTES = 256 * 1024;
const MAX_FILE_BYTES = 10 * 1024 * 1024;
const MAX_FOLDER_BYTES = 30 * 1024 * 1024;
const MAX_ENTRIES = 1000;
const MAX_DEPTH = 4;

/** Nothing else is served from the folder, so a stray key, script or page in it stays there. */
const fileTypes: Partial<Record<string, string>> = {
  '.woff2': 'font/woff2',
  '.woff': 'font/woff',
  '.ttf': 'font/ttf',
  '.otf': 'font/otf',
  '.eot': 'application/vnd.ms-fontobject',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.jpeg': 'image/jpeg',
  '.gif': 'image/gif',
  '.webp': 'image/webp',
  '.avif': 'image/avif',
  '.svg': 'image/svg+xml',
};

export function logo(path: string): Image {
  const bytes = readLimitedFile(path, 'logo', MAX_IMAGE_BYTES);
  return { bytes, type: imageTypeOf(bytes) ?? refuse('Use a PNG, JPEG, GIF, WebP or SVG image.') };
}

export function favicon(path: string): Image {
  const bytes = readLimitedFile(path, 'favicon', MAX_IMAGE_BYTES);
  const type = bytes.toString('latin1', 0, 4) === '\0\0\x01\0' ? 'image/x-icon' : imageTypeOf(bytes);
  return { bytes, type: type ?? refuse('Use an ICO, PNG, JPEG, GIF, WebP or SVG image.') };
}

export function styles(path: string): string {
  return readTextFile(path, 'style sheet', MAX_STYLES_BYTES);
}

/** By their paths within it. Hidden files and folders are passed over. */
export function assets(folder: string): Map<string, Image> {
  const files = new Map<string, Image>();
  const seen = { entries: 0, bytes: 0 };

  function readFolder(steps: string[]): void {
    for (const name of readdirSync(join(folder, ...steps)).filter((each) => !each.startsWith('.'))) {
      if (++seen.entries > MAX_ENTRIES)
        refuse(`It has over ${MAX_ENTRIES} entries. Give your fonts and images a folder of their own.`);
      const path = join(folder, ...steps, name);
      const [type, kind] = [fileTypes[extname(name).toLowerCase()], statSync(path, { throwIfNoEntry: false })];
      if (kind?.isDirectory() && steps.length < MAX_DEPTH) readFolder([...steps, name]);
      if (!kind?.isFile() || !type) continue;
      seen.bytes += kind.size;
      if (seen.bytes > MAX_FOLDER_BYTES) refuse(`Keep its fonts and images to ${MAX_FOLDER_BYTES / 1024 / 1024} MB.`);
      files.set([...steps, name].join('/').normalize(), {
        type,
        bytes: readLimitedFile(path, 'brand asset', MAX_FILE_BYTES),
      });
    }
  }

  try {
    readFolder([]);
  } catch (error) {
    if (errorCodeOf(error)) refuse(`It cannot be read: ${reasonOf(error)}. Give a folder of fonts and images.`);
    throw error;
  }
  return files;
}

/** A comment, a URL, a string, an escape, `@import` or a brace: whichever starts first hides the others within it. */
const CSS_PARTS =
  /\/\*.*?(?:\*\/|$)|\burl\(\s*(?:"([^"]*)"|'([^']*)'|([^)\s]*))|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\\.|@import\b|[{}]/gis;

/** A browser would pass over these in silence, so say at the start what the style sheet cannot load, or leaves open. */
export function checkStyles(css: string, files: Map<string, Image>): void {
  const stop = (position: number, problem: string): never => {
    throw new SetupError(`--brand-css, line ${css.slice(0, position).split('\n').length}: ${problem}`);
  };
  const open: number[] = [];
  for (const { 0: part, 1: double, 2: single, 3: bare, index } of css.matchAll(CSS_PARTS)) {
    const url = double ?? single ?? bare;
    const problem = url === undefined ? undefined : problemWith(url, files);
    if (problem) stop(index, problem);
    if (part.startsWith('@')) stop(index, 'Put what it imports into this file. Nothing loads from elsewhere.');
    if (part.startsWith('/*') && !part.endsWith('*/')) stop(index, 'This comment never ends. Close it with */.');
    if (part === '{') open.push(index);
    if (part === '}' && open.pop() === undefined) stop(index, 'This } closes nothing. Remove it, or add its {.');
  }
  for (const index of open) stop(index, 'This { is never closed. Add its }.');
}

function problemWith(url: string, files: Map<string, Image>): string | undefined {
  if (/^(data:|#)/i.test(url)) return undefined;
  if (/^([a-z][a-z0-9+.-]*:|[/\\]{2})/i.test(url))
    return 'Nothing loads from another host. Put the file into the folder of --brand-assets, and name it by its path there.';
  const { pathname } = new URL(url, 'http://host/assets/brand/');
  const path = querystring
    .unescape(pathname)
    .normalize()
    .replace(/^.*?\/assets\/brand\//, '');
  return files.has(path)
    ? undefined
    : `The folder of --brand-assets has no font or image "${url}". Name one by its path within that folder.`;
}
