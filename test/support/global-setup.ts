import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

function chromiumOnPath() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const candidates = (process.env.PATH ?? '').split(delimiter).flatMap((dir) => names.map((name) => join(dir, name)));
  return candidates.find((path) => existsSync(path));
}

/** Finds the browser once, so that two workers do not unpack the bundled one at the same time. */
export default async function setup({ provide }) {
  const installed = process.env.CHROMIUM_PATH || chromiumOnPath();
  provide('chromiumPath', installed ?? (await (await import('@sparticuz/chromium')).default.executablePath()));
}
