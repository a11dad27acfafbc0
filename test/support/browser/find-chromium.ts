import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';
import { findProgram, installFromDebian, installFromNpm, onPath } from '../../../scripts/programs.js';

/** Without dbus-x11, apt meets GTK's need of a session bus with systemd and a system bus. */
const DEBIAN_PACKAGES = ['chromium', 'fonts-liberation', 'dbus-x11'];
const MAC_FOLDERS = ['Chromium', 'Google Chrome'].map((name) => `/Applications/${name}.app/Contents/MacOS`);
const installed = () =>
  onPath(['chromium', 'chromium-browser', 'google-chrome', 'Google Chrome', 'Chromium'], MAC_FOLDERS);

/** The package also has the libraries and fonts that a bare machine lacks, but uses them only on AWS Lambda. */
async function fromNpm() {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  const root = await installFromNpm('@sparticuz/chromium', '147.0.0');
  const loaded = await import(
    pathToFileURL(createRequire(join(root, 'package.json')).resolve('@sparticuz/chromium')).href
  );
  const browser = await loaded.default.executablePath();
  const folder = join(root, 'unpacked');
  mkdirSync(folder, { recursive: true });
  const input = brotliDecompressSync(readFileSync(join(root, 'bin/al2023.tar.br')));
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

/** conda-forge has no Chromium. */
export async function findChromium() {
  return (
    process.env.CHROMIUM_PATH ||
    findProgram('Chromium', 'Install it or Chrome, and put it on the PATH or in CHROMIUM_PATH.', {
      machine: installed,
      debian: async () => (await installFromDebian(DEBIAN_PACKAGES)) && installed(),
      npm: fromNpm,
    })
  );
}
