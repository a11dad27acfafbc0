import { expect, test } from 'vitest';
import { call } from '../support/people/flows.js';
import { startProvider } from '../support/provider.js';

test('a node is no longer ready once a newer release has migrated its database', async () => {
  const provider = await startProvider({ seed: null });
  const statusOf = async (path) => (await call(provider, path)).status;
  expect(await statusOf('/readyz')).toBe(200);
  await provider.sql('update installation set format = format + 1');
  expect([await statusOf('/readyz'), await statusOf('/healthz')]).toEqual([503, 200]);
  expect(provider.logs.join('')).toContain('from a newer release');
});
