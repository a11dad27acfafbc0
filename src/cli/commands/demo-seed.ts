import { randomSecret } from '../../platform/random.js';
export const demoAccount = {
  email: 'demo@example.test',
  password: 'open-the-front-door',
  name: 'Demo Visitor',
  postalCode: '02134',
} as const;

export const demoClientIds = { web: 'sample-site', device: 'sample-tv' } as const;

/** Made up, so that the operator's pages have something to show. */
const otherApps = [
  ['Sample Kitchens', 'Recipe Box', 'Keeps recipes and shopping lists'],
  ['Sample Outdoors', 'Trail Notes', 'A diary for walks'],
  ['Sample Audio', 'Night Radio', 'Stations and podcasts'],
] as const;

export function demoSeed(
  siteUrl: string,
  { clientSecret, noticeSecret }: Record<'clientSecret' | 'noticeSecret', string>,
): object {
  return {
    users: [{ ...demoAccount, admin: true }],
    scopes: [{ name: 'orders:read', description: 'See your orders' }],
    companies: [
      {
        name: 'Sample Company',
        members: [demoAccount.email],
        applications: [
          {
            name: 'Sample Shop',
            description: 'The sample site that comes with Foyer',
            privacyUrl: `${siteUrl}/privacy`,
            notices: { url: `${siteUrl}/notices`, secret: noticeSecret },
            clients: [
              {
                type: 'web',
                id: demoClientIds.web,
                secret: clientSecret,
                returnUrls: [`${siteUrl}/callback`, `${siteUrl}/implicit`],
                origins: [siteUrl],
                implicit: true,
              },
              { type: 'device', id: demoClientIds.device },
            ],
          },
        ],
      },
      ...otherApps.map(([company, name, description]) => {
        const site = `https://${name.toLowerCase().replace(' ', '-')}.example.test`;
        const clients = [
          { type: 'web', id: new URL(site).hostname, secret: randomSecret(), returnUrls: [`${site}/callback`] },
        ];
        return { name: company, applications: [{ name, description, privacyUrl: `${site}/privacy`, clients }] };
      }),
    ],
  };
}
