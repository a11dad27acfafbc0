import { describe, expect, test } from 'vitest';
import {
  authorize,
  blog,
  logIn,
  logInDevice,
  openAs,
  pat,
  refresh,
  refusal,
  shop,
  token,
} from '../support/people/flows.js';
import { seedWith, sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider();
const scope = 'openid groups profile api://other/read';

test('with openid they are left out of every grant, and the answer says what is left', async () => {
  const tokens = await logIn(provider, { scope });
  const answers = [
    tokens,
    (await refresh(provider, tokens.refresh_token, { scope })).body,
    (await authorize(provider, { scope, response_type: 'token' })).answer,
    await logInDevice(provider, { scope }),
  ];
  expect(answers.map((answer) => answer.scope)).toEqual(Array(4).fill('openid profile'));
});

test('so is one that the application is not allowed, and a refresh adds nothing', async () => {
  expect((await logIn(provider, { scope: 'openid orders:read' }, { client: blog })).scope).toBe('openid');
  const { refresh_token } = await logIn(provider, { scope: 'openid' });
  expect((await refresh(provider, refresh_token, { scope: 'openid orders:read' })).body.scope).toBe('openid');
  expect(await refresh(provider, refresh_token, { scope: 'openid profile' })).toMatchObject(
    refusal(400, 'invalid_scope'),
  );
});

test("without openid, LWA's refusal stands", async () => {
  expect((await authorize(provider, { scope: 'profile groups' })).answer.error).toBe('invalid_scope');
  const { refresh_token } = await logIn(provider);
  expect(await refresh(provider, refresh_token, { scope: 'profile groups' })).toMatchObject(
    refusal(400, 'invalid_scope'),
  );
});

test('the console names them once, however many logins there were, and repeats nothing that is no name', async () => {
  const own = await startProvider();
  for (let count = 0; count < 3; count++) await logIn(own, { scope: 'openid groups <b>call-me</b>' });
  await logInDevice(own, { scope: 'openid roles' });
  const { text } = await (await (await openAs(own, pat, '/console')).follow('Acme Shop')).follow('Metrics');
  expect(text.match(/went on without: .*?\./g)).toEqual([
    'went on without: roles.',
    'went on without: groups [withheld].',
  ]);
});

describe('a request with no scope', () => {
  const defaultScopes = 'openid profile, messaging:push gone';
  const defaulting = sharedProvider({
    seed: seedWith(({ shop }) => shop.clients.map((client) => Object.assign(client, { defaultScopes }))),
  });

  test("gets those of the client's defaults that suit its grant", async () => {
    const answers = [
      await logIn(defaulting, { scope: undefined }),
      await logIn(defaulting, { scope: '' }),
      await logInDevice(defaulting, { scope: undefined }),
      (await token(defaulting, { ...shop, grant_type: 'client_credentials' })).body,
      await logIn(defaulting, { scope: 'postal_code' }),
    ];
    expect(answers.map((answer) => answer.scope)).toEqual([
      ...Array(3).fill('openid profile'),
      'messaging:push',
      'postal_code',
    ]);
    expect(answers[0]).toHaveProperty('id_token');
    expect(defaulting.logs.join('')).toMatch(/gone.* is not among the application's scopes/);
  });

  test('is refused where there are none, and the console names the remedy', async () => {
    expect((await authorize(provider, { scope: undefined })).answer.error_description).toMatch(
      /missing a required parameter : scope$/,
    );
    expect(
      (await (await (await openAs(provider, pat, '/console')).follow('Acme Shop')).follow('Metrics')).text,
    ).toContain('give this client default scopes');
  });
});
