import { expect, test } from 'vitest';
import { authorize, basic, form, pat, pkce, post, token, zoe } from '../../support/people/flows.js';
import { userinfo, verifyIdToken } from '../../support/people/openid.js';
import { Visitor } from '../../support/people/visitor.js';
import { sharedProvider } from '../../support/provider.js';
import { seedWithClients } from './seed.js';

// Each app's requests, for the client that docs/app-developers/popular-apps.md gives it.

const SECRET = 'a-secret-for-local-use-only';
const SITE = 'https://app.example.test';
const groups = ['staff', 'ops'];
const sub = expect.stringMatching(/^amzn1\.account\./);

const web = (id, path, settings) => ({ type: 'web', id, secret: SECRET, returnUrls: [SITE + path], ...settings });
const clients = {
  hub: web('hub', '/hub/oauth_callback', { defaultScopes: ['openid', 'profile', 'groups'] }),
  argo: web('argo', '/auth/callback'),
  argoCli: { type: 'native', id: 'argo-cli', returnUrls: ['http://localhost/auth/callback'] },
  proxy: web('proxy', '/oauth2/callback'),
  vault: web('vault', '/ui/vault/auth/oidc/oidc/callback'),
  aspNet: web('asp-net', '/signin-oidc', { logoutUrls: [`${SITE}/signout-callback-oidc`] }),
  kubelogin: { type: 'native', id: 'kubelogin', returnUrls: ['http://localhost'] },
  gitea: web('gitea', '/user/oauth2/foyer/callback'),
  social: web('social', '/complete/oidc/'),
  spring: web('spring', '/login/oauth2/code/foyer', { defaultScopes: ['openid', 'profile'], tokenStyle: 'standard' }),
  springApi: { type: 'web', id: 'spring-api', secret: SECRET, operatorApi: true },
};

const provider = sharedProvider({ seed: seedWithClients(...Object.values(clients)) });

/** A code flow, up to all that an app can know of the user. */
async function replay({ client, asks, user, redirect_uri = client.returnUrls[0], usesPkce, secretInBody }) {
  const { verifier, challenge } = usesPkce ? pkce() : {};
  const request = { client_id: client.id, redirect_uri, response_type: 'code', state: 'kept', ...challenge, ...asks };
  const { location, answer } = await authorize(provider, `/ap/oa?${form(request)}`, { user });
  expect([location.split('?')[0].replace(/\/$/, ''), answer.state]).toEqual([redirect_uri.replace(/\/$/, ''), 'kept']);

  const values = { grant_type: 'authorization_code', code: answer.code, redirect_uri, code_verifier: verifier };
  const { body: tokens } = secretInBody
    ? await token(provider, { ...values, client_id: client.id, client_secret: client.secret })
    : // Go's oauth2 package tries this first, even with no secret.
      await token(provider, values, basic(`${client.id}:${client.secret ?? ''}`));
  expect(tokens).toMatchObject({ token_type: 'bearer' });
  return {
    tokens,
    idToken: (await verifyIdToken(provider, tokens.id_token, client.id)).payload,
    userinfo: (await userinfo(provider, tokens.access_token)).body,
  };
}

const hub = { client: clients.hub, usesPkce: true, secretInBody: true };
const vault = { client: clients.vault, usesPkce: true, asks: { scope: 'openid groups', nonce: 'n_1' } };
const social = { client: clients.social, asks: { scope: 'openid profile email', nonce: 'n'.repeat(64) } };

test.each(
  Object.entries({
    "JupyterHub, as its guide has it, reads the user's address and groups from userinfo": {
      ...hub,
      asks: { scope: 'openid email groups' },
      needs: { userinfo: { email: pat.email, groups } },
    },
    'JupyterHub with no scope gets a username and the groups': {
      ...hub,
      needs: { userinfo: { preferred_username: 'pat', groups } },
    },
    'Argo CD finds the groups in the ID token': {
      client: clients.argo,
      asks: { scope: 'openid profile email groups', claims: '{"id_token":{"groups":{"essential":true}}}' },
      needs: { idToken: { email: pat.email, groups } },
    },
    "Argo CD's command line gets the same without a secret, and a refresh token": {
      client: clients.argoCli,
      redirect_uri: 'http://localhost:8085/auth/callback',
      usesPkce: true,
      asks: { scope: 'openid profile email groups offline_access', access_type: 'offline' },
      needs: { idToken: { groups }, tokens: { refresh_token: expect.any(String) } },
    },
    'oauth2-proxy with --allowed-group finds a confirmed address and the groups': {
      client: clients.proxy,
      asks: { scope: 'openid email profile groups', approval_prompt: 'force' },
      needs: { idToken: { email: pat.email, email_verified: true, preferred_username: 'pat', groups } },
    },
    'Vault finds its groups_claim': { ...vault, needs: { idToken: { sub, nonce: 'n_1', groups } } },
    'Vault, which refuses a login without that claim, finds it for a user in no group': {
      ...vault,
      user: zoe,
      needs: { idToken: { groups: [] } },
    },
    "Gitea's automatic sign-up finds an address and a nickname that it can use as a name": {
      client: clients.gitea,
      user: zoe,
      asks: { scope: 'profile email openid' },
      needs: { userinfo: { sub, email: zoe.email, nickname: expect.stringMatching(/^zoe-[\da-f]{6}$/) } },
    },
    'python-social-auth finds its nonce, a username, and both names': {
      ...social,
      needs: {
        idToken: { nonce: social.asks.nonce },
        userinfo: { sub, preferred_username: 'pat', email: pat.email, given_name: 'Pat', family_name: 'Example' },
      },
    },
    'Spring with no scope names the user by the sub in userinfo': {
      client: clients.spring,
      needs: { tokens: { scope: 'openid profile' }, userinfo: { sub } },
    },
  }),
)('%s', async (_name, app) => {
  expect(await replay(app)).toMatchObject(app.needs);
});

test("an API behind Spring Security finds a token of RFC 6750's characters, and can introspect it", async () => {
  const { tokens, idToken } = await replay({ client: clients.spring });
  expect(tokens.access_token).toMatch(/^[a-zA-Z0-9\-._~+/]+=*$/);
  const asApi = basic(`${clients.springApi.id}:${SECRET}`);
  expect((await post(provider, '/auth/o2/introspect', { token: tokens.access_token }, asApi)).body).toMatchObject({
    active: true,
    sub: idToken.sub,
    scope: 'openid profile',
  });
});

test.each([8000, 49_731])('kubelogin logs in on localhost:%i, and renews its ID token', async (port) => {
  const { tokens, idToken } = await replay({
    client: clients.kubelogin,
    redirect_uri: `http://localhost:${port}`,
    usesPkce: true,
    asks: { scope: 'openid', nonce: 'n_2', access_type: 'offline' },
  });
  expect(idToken).toMatchObject({ sub, nonce: 'n_2' });
  const { refresh_token } = tokens;
  const { body } = await token(provider, { grant_type: 'refresh_token', refresh_token }, basic('kubelogin:'));
  expect((await verifyIdToken(provider, body.id_token, 'kubelogin')).payload.sub).toBe(idToken.sub);
});

test.each([
  ['in the URL', async (request) => request],
  [
    'pushed, as from .NET 9',
    async (request) => {
      const discovery = await (await fetch(`${provider.url}/.well-known/openid-configuration`)).json();
      const { pathname } = new URL(discovery.pushed_authorization_request_endpoint);
      const { body } = await post(provider, pathname, { ...request, client_secret: SECRET });
      return { client_id: request.client_id, request_uri: body.request_uri };
    },
  ],
])('ASP.NET Core is posted an ID token and logs out, with its request %s', async (_way, send) => {
  const { id, returnUrls, logoutUrls } = clients.aspNet;
  // Its state is the encrypted properties of the login, and its nonce a time and two GUIDs.
  const state = `CfDJ8${'aB-_'.repeat(100)}`;
  const nonce = `638700000000000000.${'Zm95'.repeat(24)}`;
  const request = await send({
    client_id: id,
    redirect_uri: returnUrls[0],
    response_type: 'id_token',
    response_mode: 'form_post',
    scope: 'openid profile',
    nonce,
    state,
  });
  const visitor = new Visitor(provider);
  const page = await authorize(provider, `/ap/oa?${form({ ...request, 'x-client-SKU': 'ID_NET9_0' })}`, { visitor });
  const posted = (name) => page.field(name).getAttribute('value');
  expect(page.field('id_token').closest('form').attributes).toMatchObject({ method: 'post', action: returnUrls[0] });
  expect(posted('state')).toBe(state);
  const { payload } = await verifyIdToken(provider, posted('id_token'), id);
  expect(payload).toMatchObject({ sub, nonce, name: 'Pat Example' });

  // The hint is sent only with SaveTokens.
  const logout = form({ post_logout_redirect_uri: logoutUrls[0], id_token_hint: posted('id_token'), state });
  expect((await visitor.open(`/ap/logout?${logout}`)).location).toBe(`${logoutUrls[0]}?state=${state}`);
});
