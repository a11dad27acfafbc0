const paths = {
  authorize: '/ap/oa',
  token: '/auth/o2/token',
  profile: '/user/profile',
  tokenInfo: '/auth/o2/tokeninfo',
  codePair: '/auth/o2/create/codepair',
  verification: '/code',
  logout: '/auth/relyingPartyLogout',
  introspect: '/auth/o2/introspect',
  revoke: '/auth/o2/revoke',
  userInfo: '/auth/o2/userinfo',
  pushedRequest: '/auth/o2/par',
  register: '/auth/o2/register',
  endSession: '/ap/logout',
  discovery: '/.well-known/openid-configuration',
  jwks: '/.well-known/jwks.json',
  sdk: '/sdk/login1.js',
} as const;

export type EndpointName = keyof typeof paths;

export const endpointNames: EndpointName[] = Object.keys(paths) as EndpointName[];

const namesByRoute: ReadonlyMap<string, EndpointName> = new Map([
  ...endpointNames.map((name): [string, EndpointName] => [paths[name].toLowerCase(), name]),
  ['/ap/user/profile', 'profile'],
  ['/.well-known/oauth-authorization-server', 'discovery'],
]);

export function endpointsAt(url: string): Record<EndpointName, string> {
  return Object.fromEntries(endpointNames.map((name) => [name, url + paths[name]])) as Record<EndpointName, string>;
}

export function endpointOfRoute(route: string | undefined): EndpointName | undefined {
  return namesByRoute.get(route?.toLowerCase() ?? '');
}
