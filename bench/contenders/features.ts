// Work that needs a feature turned on. Both contenders get the same calls.
import { createHash, generateKeyPairSync, randomUUID, sign } from 'node:crypto';
import { basicHeader, expectAnswer, send } from '../rig/calls.js';
import { crowd, cycle } from '../rig/load.js';
import { type Contender, logIn } from './contender.js';
import { type ActiveUser, API_SCOPE, API_URL, type Feature, RETURN_URL } from './population.js';

/** Fewer than usual, since each first logs in over HTTP. */
const USERS = 2000;

type Flow = () => Promise<unknown>;

async function tokensFor(
  { port, paths }: Contender,
  { clientId, secret }: ActiveUser,
  form: Record<string, string>,
  { headers = {}, expected }: { headers?: Record<string, string>; expected: RegExp | string },
): Promise<{ access_token: string; refresh_token: string }> {
  const answer = await send(port, {
    path: paths.token,
    headers: { ...basicHeader(clientId, secret), ...headers },
    form,
  });
  expectAnswer(answer, 200, expected);
  return JSON.parse(answer.body);
}

const exchangeOf = (code: string): Record<string, string> => ({
  grant_type: 'authorization_code',
  code,
  redirect_uri: RETURN_URL,
});

/** Gives each user a flow of their own, and goes round them. */
async function inRotation({ users }: Contender, prepare: (user: ActiveUser) => Promise<Flow>): Promise<Flow> {
  const flows: Flow[] = [];
  await crowd(async (turn) => flows.push(await prepare(users[turn] as ActiveUser)), { count: USERS });
  const next = cycle(flows);
  return () => next()();
}

function newProver(port: number): (method: string, path: string, accessToken?: string) => string {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const encoded = (part: object): string => Buffer.from(JSON.stringify(part)).toString('base64url');
  const header = encoded({ alg: 'ES256', typ: 'dpop+jwt', jwk: publicKey.export({ format: 'jwk' }) });
  return (htm, path, accessToken) => {
    const text = `${header}.${encoded({
      jti: randomUUID(),
      htm,
      htu: `http://127.0.0.1:${port}${path}`,
      iat: Math.floor(Date.now() / 1000),
      ath: accessToken && createHash('sha256').update(accessToken).digest('base64url'),
    })}`;
    return `${text}.${sign('sha256', Buffer.from(text), { key: privateKey, dsaEncoding: 'ieee-p1363' }).toString('base64url')}`;
  };
}

export const featureFlows: Record<Feature, (contender: Contender) => Promise<Flow>> = {
  'JWT refresh': (contender) =>
    inRotation(contender, async (user) => {
      const checks = { expected: '"access_token":"eyJ' };
      const code = await contender.authorize(user, { scope: API_SCOPE, resource: API_URL });
      const { refresh_token } = await tokensFor(contender, user, exchangeOf(code), checks);
      return () => tokensFor(contender, user, { grant_type: 'refresh_token', refresh_token }, checks);
    }),

  'DPoP-bound read': (contender) =>
    inRotation(contender, async (user) => {
      const { port, paths } = contender;
      const prove = newProver(port);
      const { access_token } = await tokensFor(contender, user, exchangeOf(await contender.authorize(user)), {
        headers: { dpop: prove('POST', paths.token) },
        expected: '"token_type":"DPoP"',
      });
      return async () => {
        const headers = { authorization: `DPoP ${access_token}`, dpop: prove('GET', paths.profile, access_token) };
        expectAnswer(await send(port, { path: paths.profile, headers }), 200, `"${user.email}"`);
      };
    }),

  'Rotating refresh': (contender) =>
    inRotation(contender, async (user) => {
      let refresh_token = user.refreshToken;
      return async () => {
        const form = { grant_type: 'refresh_token', refresh_token };
        ({ refresh_token } = await tokensFor(contender, user, form, { expected: '"refresh_token":"' }));
        if (refresh_token === form.refresh_token) throw new Error('The refresh token did not rotate.');
      };
    }),

  'Login by hand-off': (contender) =>
    inRotation(contender, async (user) => {
      const flow = (): Promise<void> => logIn({ ...contender, authorize: contender.handOff }, user);
      await flow();
      return flow;
    }),
};
