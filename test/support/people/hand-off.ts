// The operator's own site: its server's calls to the admin API, and a browser that it sends back.
import { expect } from 'vitest';
import { authorizePath, call, exchange } from './flows.js';
import { Visitor } from './visitor.js';

export const ADMIN_KEY = 'admin-secret-for-local-use-only-0123';
export const LOGIN_URL = 'https://site.example.test/login?from=foyer';
export const handOffSettings = { loginUrl: LOGIN_URL, adminKey: ADMIN_KEY };
export const ada = { accountId: '1001', name: 'Ada Lovelace', email: 'ada@example.test', emailVerified: true };

/** A string is sent as it is, and anything else as JSON. */
export function admin(provider, method, path, body, headers) {
  return call(provider, `/admin/v1${path}`, {
    method,
    headers: { authorization: `Bearer ${ADMIN_KEY}`, 'content-type': 'application/json', ...headers },
    body: typeof body === 'object' ? JSON.stringify(body) : body,
  });
}

/** The login request of a page that leaves for the site. */
export function requestOn(provider, page) {
  expect(page.location, page.text).toContain(`${LOGIN_URL}&login_request=`);
  const id = new URL(page.location).searchParams.get('login_request');
  const send = (verb, body) => admin(provider, 'POST', `/login-requests/${id}/${verb}`, body);
  const wayBack = async (verb, body) => {
    const { status, body: answer } = await send(verb, body);
    expect(status, answer.error_description).toBe(200);
    return answer.redirectTo;
  };
  return {
    id,
    visitor: page.visitor,
    send,
    wayBack,
    read: async () => (await admin(provider, 'GET', `/login-requests/${id}`)).body,
    accept: async (account = ada) => page.visitor.open(await wayBack('accept', account)),
    reject: async () => page.visitor.open(await wayBack('reject')),
  };
}

export async function begin(provider, target = {}, visitor = new Visitor(provider)) {
  return requestOn(provider, await visitor.open(typeof target === 'string' ? target : authorizePath(target)));
}

/** A whole login, ending in the token endpoint's answer. */
export async function handOver(provider, account, params, visitor) {
  const page = await (await begin(provider, params, visitor)).accept(account);
  return (await exchange(provider, (page.field('decision') ? await page.submit() : page).answer.code)).body;
}
