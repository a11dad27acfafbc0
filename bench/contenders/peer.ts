import { generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cookiesOf, expectAnswer, send } from '../rig/calls.js';
import { launch, scratch } from '../rig/servers.js';
import { acceptRequest, authorizeQuery, CODE_IN_URL, type Contender } from './contender.js';
import { type ActiveUser, type Feature, shuffled } from './population.js';

const signingKey = JSON.stringify(
  generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' }),
);

/** Its store is in memory, so it fills that as it starts. An empty one is for timing the start. */
export async function startPeer(store: 'filled' | 'empty' = 'filled', feature?: Feature): Promise<Contender> {
  const usersFile = join(scratch, 'peer-users.json');
  const server = await launch({
    script: new URL('./peer-server.js', import.meta.url),
    args: ['--key', signingKey, '--feature', feature ?? '', ...(store === 'filled' ? ['--users-file', usersFile] : [])],
    readyPath: '/.well-known/openid-configuration',
  });
  return {
    ...server,
    users: store === 'filled' ? shuffled(JSON.parse(readFileSync(usersFile, 'utf8')) as ActiveUser[]) : [],
    paths: { profile: '/me', introspection: '/token/introspection', token: '/token' },
    // It shows a remembered user no page, so its login is a request shorter than Foyer's.
    async authorize(user, query) {
      const call = { path: `/auth?${authorizeQuery(user, 'openid profile', query)}`, headers: { cookie: user.cookie } };
      return expectAnswer(await send(server.port, call), 303, CODE_IN_URL);
    },
    async handOff(user) {
      const begun = await send(server.port, { path: `/auth?${authorizeQuery(user, 'openid profile')}` });
      const request = expectAnswer(begun, 303, /(\/interaction\/[\w-]+)/);
      const path = await acceptRequest(server.port, request, { accountId: user.subject });
      return expectAnswer(await send(server.port, { path, headers: { cookie: cookiesOf(begun) } }), 303, CODE_IN_URL);
    },
  };
}
