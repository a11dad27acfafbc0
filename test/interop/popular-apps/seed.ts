import { seedWith } from '../../support/provider.js';

/** The example seed with these clients in the shop's application, a scope for groups, and names and groups for Pat. */
export function seedWithClients(...clients) {
  return seedWith(({ seed, shop }) => {
    Object.assign(seed.users[0], {
      username: 'pat',
      givenName: 'Pat',
      familyName: 'Example',
      claims: { groups: ['staff', 'ops'] },
    });
    seed.scopes = [...(seed.scopes ?? []), { name: 'groups', description: 'Your groups' }];
    shop.scopes = [...(shop.scopes ?? []), 'groups'];
    shop.clients.push(...clients);
  });
}
