export const demoAccount = {
  email: 'demo@example.test',
  password: 'open-the-front-door',
  name: 'Demo Visitor',
  postalCode: '02134',
} as const;

export const demoClientIds = { web: 'sample-site', device: 'sample-tv' } as const;

export function demoSeed(siteUrl: string, clientSecret: string): object {
  return {
    users: [demoAccount],
    companies: [
      {
        name: 'Sample Company',
        members: [demoAccount.email],
        applications: [
          {
            name: 'Sample Shop',
            description: 'The sample site that comes with Foyer',
            privacyUrl: `${siteUrl}/privacy`,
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
    ],
  };
}
