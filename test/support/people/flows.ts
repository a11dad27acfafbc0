import { createHash, randomBytes } from 'node:crypto';
import { expect } from 'vitest';
import { Visitor } from './visitor.js';

export const pat = { email: 'pat@example.test', password: 'plum-kettle-orbit-41' };
export const zoe = { email: 'zoe@example.test', password: 'ember-quilt-harbor-77' };

const webClient = (name) => ({
  client_id: `${name}-web`,
  client_secret: `${name}-secret-for-local-use-only`,
  redirect_uri: `https://${name}.example.test/cb`,
});
export const shop = webClient('shop');
export const blog = webClient('blog');
export const news = webClient('news');

export const DAY = 24 * 3600;

/** Leaves out what is undefined, so that a test can remove a default. */
export function form(values) {
  return new URLSearchParams(Object.entries(values).filter(([, value]) => value !== undefined));
}

export function authorizePath(params = {}, { client_id, redirect_uri } = shop) {
  return `/ap/oa?${form({ client_id, redirect_uri, response_type: 'code', scope: 'profile', ...params })}`;
}

/** Signs in and allows, as far as each is asked for. Returns the page that leaves for the app. */
export async function authorize(provider, params, { client = shop, user = pat, visitor = new Visitor(provider) } = {}) {
  let page = await visitor.open(typeof params === 'string' ? params : authorizePath(params, client));
  if (page.field('password')) page = await page.submit(user);
  return page.field('decision') ? page.submit() : page;
}

export async function rememberedVisitor(provider, user = pat) {
  const visitor = new Visitor(provider);
  await authorize(provider, { scope: 'profile:user_id' }, { visitor, user: { ...user, remember: 'on' } });
  return visitor;
}

export async function call(provider, path, init) {
  const response = await fetch(provider.url + path, { redirect: 'manual', ...init });
  const text = await response.text();
  return { status: response.status, headers: response.headers, body: text ? JSON.parse(text) : undefined };
}

export function post(provider, path, values, headers) {
  return call(provider, path, { method: 'POST', body: form(values), headers });
}

export const token = (provider, values, headers) => post(provider, '/auth/o2/token', values, headers);

export function exchange(provider, code, values, client = shop) {
  return token(provider, { grant_type: 'authorization_code', code, ...client, ...values });
}

export function refresh(provider, refresh_token, values, client = shop) {
  return token(provider, { grant_type: 'refresh_token', refresh_token, ...client, ...values });
}

export async function codeFor(provider, params, options) {
  return (await authorize(provider, params, options)).answer.code;
}

export async function logIn(provider, params, options = {}) {
  return (await exchange(provider, await codeFor(provider, params, options), {}, options.client)).body;
}

export const bearer = (accessToken) => ({ headers: { authorization: `Bearer ${accessToken}` } });
export const profile = (provider, accessToken) => call(provider, '/user/profile', bearer(accessToken));
export const basic = (pair) => ({ authorization: `Basic ${Buffer.from(pair).toString('base64')}` });

export function pkce() {
  const verifier = randomBytes(32).toString('base64url');
  const code_challenge = createHash('sha256').update(verifier).digest('base64url');
  return { verifier, challenge: { code_challenge, code_challenge_method: 'S256' } };
}

/** Matches an API error by status, code and part of its description. */
export function refusal(status, error, description = /./) {
  return { status, body: { error, error_description: expect.stringMatching(description) } };
}

export function codePair(provider, values, headers) {
  const defaults = { response_type: 'device_code', client_id: 'shop-tv', scope: 'profile' };
  return post(provider, '/auth/o2/create/codepair', { ...defaults, ...values }, headers);
}

export function poll(provider, { device_code, user_code }, values) {
  return token(provider, { grant_type: 'device_code', device_code, user_code, ...values });
}

/** Signs in at /code if need be, and types the code. */
export async function enterCode(provider, user_code, { user = pat, visitor = new Visitor(provider) } = {}) {
  const page = await visitor.open('/code');
  return (page.field('password') ? await page.submit(user) : page).submit({ user_code });
}

export const android = { client_id: 'shop-android', redirect_uri: 'amzn://test.example.shop' };
export const ios = { client_id: 'shop-ios', redirect_uri: 'amzn-test.example.shop://?methodName=signin' };

export async function logInWithPkce(provider, params, options) {
  const { verifier, challenge } = pkce();
  const code = await codeFor(provider, { ...challenge, ...params }, options);
  return (await exchange(provider, code, { code_verifier: verifier }, options.client)).body;
}

export async function logInDevice(provider, values, options) {
  const pair = (await codePair(provider, values)).body;
  await (await enterCode(provider, pair.user_code, options)).press('Allow');
  return (await poll(provider, pair)).body;
}

/** Opens one of the provider's own pages as this user. */
export async function openAs(provider, user, path, visitor = new Visitor(provider)) {
  const page = await visitor.open(path);
  return page.title === 'Sign in' ? page.submit(user) : page;
}

export const robin = { name: 'Robin', email: 'robin@example.test', password: 'walnut ladder sings twice' };

export async function signUp(provider, user = robin, path = authorizePath({ state: 'kept' }), options = {}) {
  return (await (await new Visitor(provider, options).open(path)).follow('Create an account')).submit(user);
}
