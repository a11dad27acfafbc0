// Runs after tsc: bundles what browsers load, and makes the command executable.
import { chmodSync } from 'node:fs';
import { build } from 'esbuild';

await build({
  entryPoints: [
    { in: 'src/http/ui/styles/pages.css', out: 'pages' },
    { in: 'src/http/ui/browser/pages.ts', out: 'pages' },
    { in: 'src/http/ui/browser/passkeys.ts', out: 'passkeys' },
    { in: 'src/sdk/index.ts', out: 'login1' },
    { in: 'examples/site/browser/site.ts', out: 'site' },
    { in: 'examples/site/browser/site.css', out: 'site' },
  ],
  outdir: 'dist/assets',
  bundle: true,
  minify: true,
  target: 'es2020',
});
chmodSync('dist/src/cli/main.js', 0o755);
