import { type inputs, readInput } from './inputs.js';
import type { TestProvider } from './types.js';

/** The provider checks a body itself, so it is passed on as whatever the call takes. */
type Body = never;
type Fields = Record<string, Body>;

export interface MockControl {
  method: 'GET' | 'POST';
  path: string;
  summary: string;
  input?: keyof typeof inputs;
  /** What the answer holds, where it is more than `{}`. */
  answer?: string;
  run(provider: TestProvider, body: Fields): Promise<unknown>;
}

/** One that takes its body as it is, and answers nothing. */
function control(
  path: string,
  input: 'removeApp' | 'updateUser' | 'disableUser' | 'enableUser' | 'deleteUser' | 'signOut' | 'sendTestNotice',
  summary: string,
): MockControl {
  return {
    method: 'POST',
    path: `/_mock/${path}`,
    summary,
    input,
    run: (provider, body) => provider[input](body as Body),
  };
}

export const mockControls: MockControl[] = [
  {
    method: 'GET',
    path: '/_mock/provider',
    summary: 'Describes the provider and its seed',
    answer: '{ url, endpoints, users, clients, adminKey }',
    run: async ({ url, endpoints, users, clients, adminKey }) => ({ url, endpoints, users, clients, adminKey }),
  },
  {
    method: 'POST',
    path: '/_mock/sign-in',
    summary: 'Answers an authorization request as a user',
    input: 'signIn',
    answer: '{ url }: where the browser would land',
    run: async (provider, { url, ...options }) => ({ url: await provider.signIn(url as Body, options) }),
  },
  {
    method: 'POST',
    path: '/_mock/issue-tokens',
    summary: 'Issues tokens without a login',
    input: 'issueTokens',
    answer: "The token endpoint's JSON",
    run: (provider, body) => provider.issueTokens(body as Body),
  },
  {
    method: 'POST',
    path: '/_mock/approve-device',
    summary: 'Approves a device',
    input: 'approveDevice',
    run: (provider, { userCode, ...options }) => provider.approveDevice(userCode as Body, options),
  },
  {
    method: 'POST',
    path: '/_mock/deny-device',
    summary: 'Denies a device',
    input: 'denyDevice',
    run: (provider, { userCode, ...options }) => provider.denyDevice(userCode as Body, options),
  },
  control('remove-app', 'removeApp', "Removes the client's application for a user, which ends its tokens"),
  control('update-user', 'updateUser', "Changes a user's name, address or postal code"),
  control('disable-user', 'disableUser', 'Disables a user'),
  control('enable-user', 'enableUser', 'Enables a user again'),
  control('delete-user', 'deleteUser', 'Deletes a user'),
  control('sign-out', 'signOut', 'Signs a user out of every browser, which sends back-channel logouts'),
  control('send-test-notice', 'sendTestNotice', "Sends a test notice to the client's application"),
  {
    method: 'POST',
    path: '/_mock/deliver-notices',
    summary: 'Tries the notices that are due, and waits for their answers',
    run: (provider) => provider.deliverNotices(),
  },
  {
    method: 'GET',
    path: '/_mock/clock',
    summary: 'Reads the clock',
    answer: '{ now }: milliseconds since the epoch',
    run: async ({ clock }) => ({ now: await clock.now() }),
  },
  {
    method: 'POST',
    path: '/_mock/clock/advance',
    summary: 'Moves the clock on',
    input: 'advance',
    run: ({ clock }, body) => clock.advance(readInput('advance', body).seconds),
  },
  {
    method: 'POST',
    path: '/_mock/fail-next',
    summary: 'Makes the next requests to an endpoint fail',
    input: 'failNext',
    run: (provider, { endpoint, ...fault }) => provider.failNext(endpoint as Body, fault),
  },
  {
    method: 'GET',
    path: '/_mock/requests',
    summary: 'Lists what has been sent to the endpoints, oldest first',
    answer: 'A list of { endpoint, method, path, headers, params, body, status, at }',
    run: (provider) => provider.requests(),
  },
  {
    method: 'POST',
    path: '/_mock/reset',
    summary: 'Goes back to the seed and nothing else',
    run: (provider) => provider.reset(),
  },
];
