// Runs after tsc: bundles what browsers load into dist/assets, and what the package runs into dist/lib.
import { chmodSync, copyFileSync, rmSync } from 'node:fs';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { buildLanguages } from './languages.js';

/** Node takes longer to load Kysely's hundreds of files than all of Foyer, so it is the one package that is bundled. */
const otherPackagesStayOutside: Plugin = {
  name: 'other-packages-stay-outside',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^[^.]/ }, ({ path }) => (path === 'kysely' ? undefined : { external: true })),
};

const forNode: BuildOptions = {
  outdir: 'dist/lib',
  bundle: true,
  platform: 'node',
  format: 'esm',
  plugins: [otherPackagesStayOutside],
};

rmSync('dist/lib', { recursive: true, force: true });
await Promise.all([
  build({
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
  }),
  build({
    ...forNode,
    entryPoints: {
      cli: './dist/src/cli/entry.js',
      index: './dist/src/index.js',
      testing: './dist/src/testing/index.js',
    },
    splitting: true,
  }),
  build({
    ...forNode,
    entryPoints: {
      admin: './dist/src/admin/index.js',
      api: './dist/src/api/index.js',
      client: './dist/src/client/index.js',
      tv: './dist/examples/tv/main.js',
      'hash-thread': './dist/src/accounts/passwords/hash-thread.js',
    },
  }),
]);
buildLanguages('dist/assets/languages');
copyFileSync('dist/src/testing/commonjs.cjs', 'dist/lib/testing.cjs');
copyFileSync('node_modules/kysely/LICENSE', 'dist/lib/KYSELY-LICENSE');
chmodSync('dist/lib/cli.js', 0o755);
