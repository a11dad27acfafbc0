import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Each test file starts its own servers, so files can share a worker and its loaded modules.
    isolate: false,
    maxWorkers: 2,
  },
});
