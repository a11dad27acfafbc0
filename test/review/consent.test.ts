import { expect, test } from 'vitest';
import { android, authorizePath, blog, codePair, enterCode, openAs, pat, pkce, shop } from '../support/people/flows.js';
import { seedWith, sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider({
  consoleAccess: 'anyone',
  seed: seedWith(({ seed }) => seed.companies[0].applications[1].clients[0].returnUrls.push('http://127.0.0.1/cb')),
});
const mark = (server, { verified = 0, seeded = 0, firstParty = 0 }) =>
  server.sql('update applications set verified = ?, seeded = ?, first_party = ?', verified, seeded, firstParty);
const consentFor = (client, server = provider) =>
  openAs(server, pat, authorizePath({ prompt: 'consent', ...pkce().challenge }, client));
const deviceConsent = async () => enterCode(provider, (await codePair(provider)).body.user_code);
const local = (client) => ({ ...client, redirect_uri: 'http://127.0.0.1:5000/cb' });

function verdictOf({ text }) {
  expect(text).toContain('Allow');
  return ['Verified by Foyer', 'This app is not verified'].filter((words) => text.includes(words)).join();
}

test.each([
  [{}, 'This app is not verified'],
  [{ verified: 1 }, 'Verified by Foyer'],
  [{ seeded: 1 }, ''],
])('where anyone may register, %j gets "%s", also on a device', async (marks, verdict) => {
  await mark(provider, marks);
  expect([verdictOf(await consentFor(shop)), verdictOf(await deviceConsent())]).toEqual([verdict, verdict]);
});

test("the operator's own app has no warning", async () => {
  await mark(provider, { firstParty: 1 });
  expect(verdictOf(await deviceConsent())).toBe('');
});

test.each([
  ['a port of this computer', local(shop), ''],
  ["a phone app's scheme", android, ''],
  ['a port of this computer, where a code needs the secret', local(blog), 'Verified by Foyer'],
])('the mark follows the return URL: %s', async (_, client, verdict) => {
  await mark(provider, { verified: 1 });
  expect(verdictOf(await consentFor(client))).toBe(verdict);
});

test('where only members register, there is no warning', async () => {
  const closed = await startProvider();
  await mark(closed, {});
  expect(verdictOf(await consentFor(shop, closed))).toBe('');
});
