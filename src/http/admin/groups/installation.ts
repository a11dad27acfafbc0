import { z } from 'zod';
import { listKeys, retireKey, revokeEverything, rotateKeys } from '../../../operator/keys.js';
import { NotFoundError } from '../../../operator/refusals.js';
import { endpoint, type Group } from '../endpoint.js';
import { pageOf } from '../paging.js';
import { answer, input, isoTime, isoTimeOf } from '../shapes.js';

const signingKey = answer(
  'SigningKey',
  z.object({
    id: z.string(),
    signs: z.enum(['tokens', 'jwts']),
    current: z.boolean(),
    createdAt: isoTime,
  }),
);

export const signingKeys: Group = {
  name: 'signingKeys',
  summary: 'The keys that sign tokens. A change answers after some seconds, once every node knows of it.',
  collection: 'installation',
  endpoints: [
    endpoint('GET /signing-keys', {
      call: 'list',
      summary: 'All of them, on one page.',
      answer: pageOf(signingKey),
      run: async ({ deps }) => ({
        items: (await listKeys(deps)).map((key) => ({ ...key, createdAt: isoTimeOf(key.createdAt) })),
        nextCursor: null,
      }),
    }),
    endpoint('POST /signing-keys/rotate', {
      call: 'rotate',
      summary: 'Signs with new keys. Old tokens keep working.',
      run: ({ deps }) => rotateKeys(deps),
    }),
    endpoint('DELETE /signing-keys/:id', {
      call: 'retire',
      summary: 'Ends all that a leaked key signed.',
      async run({ deps, path }) {
        const key = (await listKeys(deps)).find(({ id }) => id === path.id);
        if (!key) throw new NotFoundError('No signing key has this id.');
        await retireKey(deps, key);
      },
    }),
  ],
};

export const tokens: Group = {
  name: 'tokens',
  summary: 'The tokens of every user and client.',
  collection: 'installation',
  endpoints: [
    endpoint('POST /tokens/revoke', {
      call: 'revoke',
      summary: 'Ends every token, consent and sign-in. User ids stay.',
      body: input('Revocation', { all: z.literal(true, 'Send true, to say that you mean all of them.') }),
      run: ({ deps }) => revokeEverything(deps),
    }),
  ],
};
