import { type Answer, cookiesOf, expectAnswer, send } from '../rig/calls.js';
import { launch } from '../rig/servers.js';
import { acceptRequest, authorizeQuery, CODE_IN_URL, type Contender } from './contender.js';
import type { FoyerData } from './foyer-data.js';
import { type ActiveUser, PASSWORD, RETURN_URL } from './population.js';

export async function startFoyer(
  { data, databaseUrl, users, flags = [] }: FoyerData & { flags?: string[] },
  cores?: string,
): Promise<Contender> {
  const server = await launch({
    script: new URL('../../lib/cli.js', import.meta.url),
    args: ['serve', '--data', data, ...(databaseUrl ? ['--database-url', databaseUrl] : []), ...flags],
    readyPath: '/readyz',
    cores,
  });
  return {
    ...server,
    users,
    paths: { profile: '/user/profile', introspection: '/auth/o2/introspect', token: '/auth/o2/token' },
    authorize: (user, query) => allow(server.port, `/ap/oa?${authorizeQuery(user, 'profile', query)}`, user.cookie),
    handOff: (user) => handOff(server.port, user),
  };
}

async function allow(port: number, path: string, cookie: string): Promise<string> {
  return expectAnswer(await submitForm(port, path, cookie, { decision: 'allow' }), 303, CODE_IN_URL);
}

async function handOff(port: number, user: ActiveUser): Promise<string> {
  const begun = await send(port, { path: `/ap/oa?${authorizeQuery(user, 'profile')}` });
  const id = expectAnswer(begun, 302, /login_request=([\w-]+)/);
  const account = { accountId: user.subject, email: user.email, emailVerified: true };
  const path = await acceptRequest(port, `/admin/v1/login-requests/${id}`, account);
  const back = await send(port, { path, headers: { cookie: cookiesOf(begun) } });
  // Only an account's first login shows the consent page.
  if (back.headers.location?.startsWith(RETURN_URL)) return expectAnswer(back, 302, CODE_IN_URL);
  return allow(port, expectAnswer(back, 302, /^(\/.+)/), `${cookiesOf(begun)}; ${cookiesOf(back)}`);
}

/** In a browser that has no session. */
export function signInWithPassword(port: number, user: ActiveUser): Promise<Answer> {
  const fields = { email: user.email, password: PASSWORD };
  return submitForm(port, `/ap/oa?${authorizeQuery(user, 'profile')}`, 'foyer_form_0=new-browser', fields);
}

async function submitForm(port: number, path: string, cookie: string, fields: Record<string, string>): Promise<Answer> {
  const headers = { cookie };
  const page = await send(port, { path, headers });
  const csrf = expectAnswer(page, 200, /name="csrf" value="([^"]+)"/);
  return send(port, { path: expectAnswer(page, 200, / action="([^"]+)"/), headers, form: { csrf, ...fields } });
}
