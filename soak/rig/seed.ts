// What the nodes are set up with. Nothing connects to the URLs here: they are only compared.
export const ISSUER = 'http://localhost:4000';
export const LOGIN_URL = 'https://site.example.test/login';
export const RETURN_URL = 'https://app.example.test/cb';
export const FILES_API = 'https://files.example.test';
export const ADMIN_KEY = 'admin-key-for-the-soak-and-nothing-else';
export const NOTICE_SECRET: string = `whsec_${Buffer.from('notice secret for the soak alone').toString('base64')}`;
const SECRET = 'client-secret-for-the-soak-alone';

export interface Client {
  /** Also its application's name. */
  name: string;
  credentials: { client_id: string; client_secret?: string };
  scope: string;
  rotates?: true;
  /** Its access tokens are JWTs for this API. */
  resource?: string;
  /** Where and how a client that registered itself is deleted. */
  registration?: { path: string; token: string };
}

export const shop: Client = {
  name: 'shop',
  credentials: { client_id: 'shop', client_secret: SECRET },
  scope: 'openid profile postal_code',
};
export const spa: Client = { name: 'spa', credentials: { client_id: 'spa' }, scope: 'profile', rotates: true };
export const tv: Client = { name: 'tv', credentials: { client_id: 'tv' }, scope: 'profile' };
export const sync: Client = {
  name: 'sync',
  credentials: { client_id: 'sync', client_secret: SECRET },
  scope: 'files:read',
  rotates: true,
  resource: FILES_API,
};
/** The operator's API, which may introspect any token. */
export const inspector: Client['credentials'] = { client_id: 'inspector', client_secret: SECRET };

export function seedFor(inboxUrl: string): object {
  const notices = (name: string): object => ({ url: `${inboxUrl}/${name}`, secret: NOTICE_SECRET });
  const application = (name: string, client: object): object => ({
    name,
    privacyUrl: 'https://app.example.test/privacy',
    scopes: ['files:read', 'files:index'],
    notices: notices(name),
    clients: [{ id: name, ...client }],
  });
  const web = { type: 'web', secret: SECRET, returnUrls: [RETURN_URL] };
  // A refresh whose answer was lost is sent again, however long the outage lasts.
  const refreshGrace = '1h';
  const applications = [
    application('shop', { ...web, backchannelLogoutUrl: `${inboxUrl}/logout` }),
    application('spa', { type: 'browser', returnUrls: [RETURN_URL], refreshGrace }),
    application('tv', { type: 'device' }),
    application('sync', { ...web, rotateRefreshTokens: true, refreshGrace }),
    application('inspector', { ...web, operatorApi: true }),
  ];
  return {
    scopes: [
      { name: 'files:read', description: 'Read your files' },
      { name: 'files:index', description: 'Index files', subject: 'client' },
    ],
    companies: [{ name: 'Soak', applications }],
    apis: [
      {
        url: FILES_API,
        name: 'Files',
        scopes: ['files:read', 'files:index'],
        tokenFormat: 'jwt',
        selfRegistered: true,
      },
    ],
    notices: [notices('operator')],
  };
}
