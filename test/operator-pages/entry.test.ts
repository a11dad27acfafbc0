import { expect, test } from 'vitest';
import { openAs, pat } from '../support/people/flows.js';
import { asAdmin, asSupport, seedWithAdmins } from '../support/people/operators.js';
import { startProvider } from '../support/provider.js';

const tabsOf = (page) => page.dom.querySelectorAll('.tabs a').map((tab) => tab.text);

test('the seed lets an admin and a support person in, and nobody else', async () => {
  const provider = await startProvider({ seed: seedWithAdmins() });
  expect(tabsOf(await asAdmin(provider))).toContain('Keys');
  expect(tabsOf(await asSupport(provider))).toEqual(['Overview', 'Users', 'Apps', 'Audit']);
  const refused = await openAs(provider, pat, '/admin');
  expect(refused.status).toBe(403);
  expect(refused.dom.querySelector('a[href="/admin"]')).toBeNull();

  await provider.restart({ seed: seedWithAdmins(({ seed }) => delete seed.users.at(-2).admin) });
  expect((await asAdmin(provider)).status).toBe(403);
});
