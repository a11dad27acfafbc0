import { startTestProvider } from 'foyer-login/testing';
import { afterAll, afterEach, onTestFinished } from 'vitest';
import { EXAMPLE_SEED } from './provider.js';

/** The test kit's provider, for one test. */
export async function startKit(options) {
  const provider = await startTestProvider(options);
  onTestFinished(() => provider.close());
  return provider;
}

/** The test kit's provider with the example seed or another, for the tests of one file. */
export async function sharedKit(seed = EXAMPLE_SEED) {
  const provider = await startTestProvider({ seed });
  afterEach(() => provider.reset());
  afterAll(() => provider.close());
  return provider;
}
