import { expect } from 'vitest';
import { addAdminKey } from '../../src/operator/doors/admin-keys.js';
import { admin } from '../support/people/hand-off.js';

export const corp = {
  id: 'corp',
  name: 'Corp',
  issuer: 'https://corp.example.test',
  clientId: 'foyer',
  clientSecret: 'hush',
};

let keys = 0;

export async function newKey(provider, rights, more) {
  const key = await addAdminKey(provider.server.deps, { name: `key-${++keys}`, rights, ...more });
  const headers = { authorization: `Bearer ${key.secret}` };
  return { ...key, headers, api: (method, path, body) => admin(provider, method, path, body, headers) };
}

/** Calls with FOYER_ADMIN_KEY. `make` must succeed, and adds the `path` of what it made. */
export function callsTo(provider) {
  const api = (...args) => admin(provider, ...args);
  async function make(collection, fields) {
    const { status, body } = await api('POST', `/${collection}`, fields);
    expect(status, JSON.stringify(body)).toBe(201);
    const path = `/${collection}/${encodeURIComponent(body.id ?? body.accountId)}`;
    return Object.defineProperty(body, 'path', { value: path });
  }
  const makeApp = async (fields) =>
    make('applications', {
      companyId: fields?.companyId ?? (await make('companies', { name: 'Initech' })).id,
      name: 'Reports',
      privacyUrl: 'https://reports.example.test/privacy',
      ...fields,
    });
  async function makeClient(fields) {
    const applicationId = fields?.applicationId ?? (await makeApp()).id;
    const web = { type: 'web', returnUrls: ['https://reports.example.test/cb'] };
    return make('clients', { ...(!fields?.type && web), ...fields, applicationId });
  }
  return { api, make, makeApp, makeClient };
}

/** A client as the helpers of the login flows take it. */
export const asCaller = ({ id, secret, returnUrls }) => ({
  client_id: id,
  client_secret: secret,
  redirect_uri: returnUrls[0],
});
