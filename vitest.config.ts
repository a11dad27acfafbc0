import { defineConfig } from 'vitest/config';

const features = [
  'accounts',
  'apis',
  'console',
  'devices',
  'interop',
  'login',
  'mobile',
  'openid',
  'operations',
  'properties',
  'seed',
  'tokens',
];

const logins = [
  'test/{login,tokens,devices}/*.test.ts',
  'test/accounts/sign-{in,up}.test.ts',
  'test/operations/nodes.test.ts',
];

const onDatabase = (database: string, include: string[], name: string = database) => ({
  test: {
    name,
    include,
    provide: { database },
    testTimeout: 90_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000 } },
    // Each test file starts its own servers, so files can share a worker and its loaded modules.
    isolate: false,
    maxWorkers: 2,
  },
});

export default defineConfig({
  test: {
    globalSetup: 'test/support/global-setup.ts',
    projects: [
      onDatabase('sqlite', ['test/**/*.test.ts']),
      onDatabase(
        'postgres',
        features.map((feature) => `test/${feature}/*.test.ts`),
      ),
      ...(process.env.TEST_THROUGH_PGBOUNCER ? [onDatabase('postgres', logins, 'pgbouncer')] : []),
    ],
  },
});
