import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

/** A file's ending says what it needs besides Node and SQLite. Each kind is a project, which runs once. */
const needing = {
  browser: 'test/**/*.browser.test.ts',
  'postgres-only': 'test/**/*.postgres.test.ts',
  install: 'test/**/*.install.test.ts',
};

const onBothDatabases = [
  'test/{accounts,admin,apis,brand,clients,console,devices,hand-off,interop,languages,links,login,mobile,notices,openid,operator,operator-pages,providers,resilience,review,seed,self-registration,tokens,upgrading}/**/*.test.ts',
  'test/doctor/installation.test.ts',
  'test/mail/delivery.test.ts',
];

const logins = [
  'test/{login,tokens,devices}/**/*.test.ts',
  'test/accounts/sign-{in,up}.test.ts',
  'test/resilience/nodes.test.ts',
];

const project = (name: string, database: string, include: string[]) => ({
  test: {
    name,
    include,
    exclude: name in needing ? [] : Object.values(needing),
    provide: { database },
    alias: { '@node-rs/argon2': join(import.meta.dirname, 'test/support/shortcuts/argon2.ts') },
    testTimeout: 90_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000 } },
    // Each test file starts its own servers, so files can share a worker and its loaded modules.
    isolate: false,
  },
});

export default defineConfig({
  test: {
    globalSetup: 'test/support/global-setup.ts',
    // Set here and not in each project, so that --maxWorkers can change it.
    maxWorkers: 2,
    projects: [
      project('sqlite', 'sqlite', ['test/**/*.test.ts']),
      project('postgres', 'postgres', onBothDatabases),
      ...Object.entries(needing).map(([name, files]) => project(name, 'sqlite', [files])),
      ...(process.env.TEST_THROUGH_PGBOUNCER ? [project('pgbouncer', 'postgres', logins)] : []),
    ],
  },
});
