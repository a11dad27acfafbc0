import { type Answer, expectAnswer, send } from '../rig/calls.js';
import { launch } from '../rig/servers.js';
import { authorizeQuery, CODE_IN_URL, type Contender } from './contender.js';
import type { FoyerData } from './foyer-data.js';
import { type ActiveUser, PASSWORD } from './population.js';

export async function startFoyer({ data, databaseUrl, users }: FoyerData, cores?: string): Promise<Contender> {
  const server = await launch({
    script: new URL('../../lib/cli.js', import.meta.url),
    args: ['serve', '--data', data, ...(databaseUrl ? ['--database-url', databaseUrl] : [])],
    readyPath: '/readyz',
    cores,
  });
  return {
    ...server,
    users,
    paths: { profile: '/user/profile', introspection: '/auth/o2/introspect', token: '/auth/o2/token' },
    authorize: async (user) =>
      expectAnswer(await submitFirstForm(server.port, user, { decision: 'allow' }), 303, CODE_IN_URL),
  };
}

/** In a browser that has no session. */
export function signInWithPassword(port: number, user: ActiveUser): Promise<Answer> {
  return submitFirstForm(
    port,
    { ...user, cookie: 'foyer_form_0=new-browser' },
    { email: user.email, password: PASSWORD },
  );
}

async function submitFirstForm(port: number, user: ActiveUser, fields: Record<string, string>): Promise<Answer> {
  const headers = { cookie: user.cookie };
  const page = await send(port, { path: `/ap/oa?${authorizeQuery(user, 'profile')}`, headers });
  const csrf = expectAnswer(page, 200, /name="csrf" value="([^"]+)"/);
  return send(port, { path: expectAnswer(page, 200, / action="([^"]+)"/), headers, form: { csrf, ...fields } });
}
