import { seedWith } from '../provider.js';
import { openAs } from './flows.js';

export const olga = { name: 'Olga Admin', email: 'olga@example.test', password: 'copper-lantern-meadow-19' };
export const sam = { name: 'Sam Support', email: 'sam@example.test', password: 'velvet-anchor-thistle-58' };

/** The example seed, with an admin and a support person. */
export const seedWithAdmins = (change) =>
  seedWith((parts) => {
    parts.seed.users.push({ ...olga, accountId: 'olga', admin: true }, { ...sam, accountId: 'sam', admin: 'support' });
    change?.(parts);
  });

export const asAdmin = (provider, path = '/admin', visitor = undefined) => openAs(provider, olga, path, visitor);
export const asSupport = (provider, path = '/admin', visitor = undefined) => openAs(provider, sam, path, visitor);

/** The page about the one user whom a search finds, in the browser of `page`. */
export async function pageAbout({ visitor }, search) {
  const found = await visitor.open(`/admin/users?${new URLSearchParams({ search })}`);
  return visitor.open(found.dom.querySelector('.rows a').getAttribute('href'));
}
