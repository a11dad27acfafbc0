import { expect, test } from 'vitest';
import { authorizePath, pat } from '../support/people/flows.js';
import { Visitor } from '../support/people/visitor.js';
import { startProvider } from '../support/provider.js';

/** The catalogue in capitals, which shows any word that comes from elsewhere. */
function shouted(words) {
  if (typeof words === 'string') return words.toUpperCase();
  if (typeof words === 'function') return (...values) => shouted(words(...values));
  return Object.fromEntries(Object.entries(words).map(([key, part]) => [key, shouted(part)]));
}

test('each page takes all its words from the catalogue of its own request', async () => {
  const provider = await startProvider();
  const { languages } = provider.server.deps;
  const capitals = shouted(languages.usual);
  languages.of = (request) => (request.headers['x-shout'] ? capitals : languages.usual);
  const loud = Object.assign(new Visitor(provider), { headers: { 'x-shout': 'yes' } });

  const [signIn, plain] = await Promise.all(
    [loud, new Visitor(provider)].map((visitor) => visitor.open(authorizePath())),
  );
  expect([signIn.title, plain.title]).toEqual(['SIGN IN', 'Sign in']);
  const pages = [signIn, await signIn.submit({ ...pat, password: 'wrong' }), await signIn.submit(pat)];
  for (const path of [
    '/',
    '/code',
    '/account',
    '/account/security',
    '/account/delete',
    '/ap/adam',
    '/ap/register',
    '/ap/reset',
    '/nowhere',
  ])
    pages.push(await loud.open(path));
  for (const page of pages)
    expect(page.text.replace(/Foyer|Pat Example|pat@example\.test|Acme Shop/g, ''), page.url).not.toMatch(/[a-z]/);
});
