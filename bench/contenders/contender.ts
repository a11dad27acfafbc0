import { basicHeader, bearerHeader, type Call, expectAnswer, send } from '../rig/calls.js';
import type { CheckedCall, Workload } from '../rig/load.js';
import type { Server } from '../rig/servers.js';
import { type ActiveUser, ADMIN_KEY, CLIENT_SCOPE, RETURN_URL } from './population.js';

/** A running login server, with the users who are active at it. */
export interface Contender extends Server {
  users: ActiveUser[];
  paths: { profile: string; introspection: string; token: string };
  /** What the user's browser does between leaving the app and coming back. Resolves to the code. */
  authorize(user: ActiveUser, query?: Record<string, string>): Promise<string>;
  /** The same in a new browser, with the two calls of the operator's site in between. */
  handOff(user: ActiveUser): Promise<string>;
}

function asClient({ clientId, secret }: ActiveUser, path: string, form: Record<string, string>): Call {
  return { path, headers: basicHeader(clientId, secret), form };
}

function introspection({ paths }: Contender, user: ActiveUser, token: string, expected: string): CheckedCall {
  return { ...asClient(user, paths.introspection, { token }), expected };
}

/** Each token that is issued must then be active, for the right holder. */
function tokenRequests(
  contender: Contender,
  formOf: (user: ActiveUser) => Record<string, string>,
  holderOf: (user: ActiveUser) => string,
): Workload {
  const marker = '"access_token":"';
  return {
    marker,
    calls: contender.users.map((user) => ({
      ...asClient(user, contender.paths.token, formOf(user)),
      expected: marker,
      proof: (body) => introspection(contender, user, JSON.parse(body).access_token, holderOf(user)),
    })),
  };
}

const asSubject = ({ subject }: ActiveUser): string => `"sub":"${subject}"`;

export const apiWorkloads = {
  'Profile read': ({ users, paths }) => ({
    marker: '"email":"person',
    calls: users.map(({ accessToken, email }) => ({
      path: paths.profile,
      headers: bearerHeader(accessToken),
      expected: `"${email}"`,
    })),
  }),
  Introspection: (contender) => ({
    marker: '"active":true',
    calls: contender.users.map((user) => introspection(contender, user, user.accessToken, asSubject(user))),
  }),
  Refresh: (contender) =>
    tokenRequests(contender, (user) => ({ grant_type: 'refresh_token', refresh_token: user.refreshToken }), asSubject),
  'Client credentials': (contender) =>
    tokenRequests(
      contender,
      () => ({ grant_type: 'client_credentials', scope: CLIENT_SCOPE }),
      (user) => `"client_id":"${user.clientId}"`,
    ),
} satisfies Record<string, (contender: Contender) => Workload>;

export async function logIn({ port, paths, authorize }: Contender, user: ActiveUser): Promise<void> {
  const form = { grant_type: 'authorization_code', code: await authorize(user), redirect_uri: RETURN_URL };
  const accessToken = expectAnswer(
    await send(port, asClient(user, paths.token, form)),
    200,
    /"access_token":"([^"]+)"/,
  );
  expectAnswer(await send(port, { path: paths.profile, headers: bearerHeader(accessToken) }), 200, `"${user.email}"`);
}

export function authorizeQuery({ clientId }: ActiveUser, scope: string, more?: Record<string, string>): string {
  return new URLSearchParams({
    client_id: clientId,
    redirect_uri: RETURN_URL,
    response_type: 'code',
    scope,
    state: 'a-state',
    ...more,
  }).toString();
}

/** What the operator's site does with a login request at `path`. Resolves to the path that the browser goes on to. */
export async function acceptRequest(port: number, path: string, account: object): Promise<string> {
  const headers = bearerHeader(ADMIN_KEY);
  expectAnswer(await send(port, { path, headers }), 200, '"prompt":');
  const accepted = await send(port, { path: `${path}/accept`, headers, json: account });
  return expectAnswer(accepted, 200, /"redirectTo":"http:\/\/[^/]+([^"]+)"/);
}

export const CODE_IN_URL: RegExp = /[?&]code=([\w-]+)/;
