import { SetupError } from '../platform/setup-error.js';
import { startProvider } from './provider.js';
import { seedFrom } from './seed.js';
import type { TestProvider, TestProviderOptions } from './types.js';

export type { EndpointName } from './endpoints.js';
export type {
  Fault,
  IssuedTokens,
  RecordedRequest,
  TestClient,
  TestProvider,
  TestProviderOptions,
  TestUser,
} from './types.js';

/** Starts the real server in memory, on loopback, with a clock and faults that the test controls. */
export async function startTestProvider({
  seed,
  port = 0,
  loginUrl,
  logoutUrl,
  accountUrl,
  adminKey,
  selfRegistration,
  ...unknown
}: TestProviderOptions = {}): Promise<TestProvider> {
  const [name] = Object.keys(unknown);
  if (name !== undefined)
    throw new SetupError(
      `There is no option "${name}". The options are: seed, port, loginUrl, logoutUrl, accountUrl, adminKey, selfRegistration.`,
    );
  return startProvider(seedFrom(seed), { port, loginUrl, logoutUrl, accountUrl, adminKey, selfRegistration });
}
