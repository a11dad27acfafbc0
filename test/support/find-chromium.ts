import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';

const MODULES = join(import.meta.dirname, '../../node_modules');

function onPath() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const candidates = (process.env.PATH ?? '').split(delimiter).flatMap((dir) => names.map((name) => join(dir, name)));
  return candidates.find((path) => existsSync(path));
}

/** The package also has the libraries and fonts that a bare machine lacks, but uses them only on AWS Lambda. */
async function bundled() {
  const browser = await (await import('@sparticuz/chromium')).default.executablePath();
  const folder = join(MODULES, '.cache/chromium');
  mkdirSync(folder, { recursive: true });
  const input = brotliDecompressSync(readFileSync(join(MODULES, '@sparticuz/chromium/bin/al2023.tar.br')));
  execFileSync('tar', ['-x', '-C', folder], { input });
  const fonts = existsSync('/etc/fonts') ? '/etc/fonts' : join(tmpdir(), 'fonts');
  const launcher = join(folder, 'launch');
  writeFileSync(
    launcher,
    `#!/bin/sh\nLD_LIBRARY_PATH='${folder}/lib' FONTCONFIG_PATH='${fonts}' exec '${browser}' "$@"\n`,
    { mode: 0o755 },
  );
  return launcher;
}

export async function findChromium() {
  return process.env.CHROMIUM_PATH || onPath() || (await bundled());
}
