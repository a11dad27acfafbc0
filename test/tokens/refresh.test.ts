import { expect, test } from 'vitest';
import {
  authorizePath,
  blog,
  DAY,
  logIn,
  profile,
  refresh,
  refusal,
  rememberedVisitor,
} from '../support/people/flows.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider();

test('a refresh writes nothing, and leaves every earlier token valid', async () => {
  const first = await logIn(provider);
  const before = await provider.dump();
  const second = (await refresh(provider, first.refresh_token)).body;
  expect(second).toMatchObject({ token_type: 'bearer', expires_in: 3600, scope: 'profile' });
  expect(second.access_token).not.toBe(first.access_token);
  for (const tokens of [first, second]) {
    expect((await profile(provider, tokens.access_token)).status).toBe(200);
    expect((await refresh(provider, tokens.refresh_token)).status).toBe(200);
  }
  expect(await provider.dump()).toEqual(before);
});

test('it works after signing out, 15 and 400 days later', async () => {
  const visitor = await rememberedVisitor(provider);
  const { refresh_token } = await logIn(provider, {}, { visitor });
  await (await visitor.open(authorizePath())).press('Use another account');
  for (const days of [15, 385]) {
    provider.advance(days * DAY);
    await provider.server.background.sweep.run();
    expect((await profile(provider, (await refresh(provider, refresh_token)).body.access_token)).status).toBe(200);
  }
});

test('scope narrows the access token only, and never widens', async () => {
  const { refresh_token } = await logIn(provider, { scope: 'profile postal_code' });
  const narrow = (await refresh(provider, refresh_token, { scope: 'postal_code' })).body;
  expect(Object.keys((await profile(provider, narrow.access_token)).body)).toEqual(['user_id', 'postal_code']);
  expect((await refresh(provider, narrow.refresh_token)).body.scope).toBe('profile postal_code');

  const small = await logIn(provider, { scope: 'postal_code' });
  expect(await refresh(provider, small.refresh_token, { scope: 'profile' })).toMatchObject(
    refusal(400, 'invalid_scope', /^The request has an invalid parameter : scope/),
  );
});

test('each refusal names its cause', async () => {
  const { access_token, refresh_token } = await logIn(provider);
  const invalid = (cause) =>
    refusal(400, 'invalid_grant', new RegExp(`invalid grant parameter : refresh_token\\. .*${cause}`));
  expect(await refresh(provider, refresh_token, {}, blog)).toMatchObject(invalid('another client'));
  expect(await refresh(provider, access_token)).toMatchObject(invalid('an access token'));
  expect(await refresh(provider, access_token.replace('Atza', 'Atzr'))).toMatchObject(invalid('altered'));
  expect(await refresh(provider, encodeURIComponent(refresh_token))).toMatchObject(invalid('percent-encoded'));
  expect(await refresh(provider, undefined)).toMatchObject(refusal(400, 'invalid_request', /: refresh_token$/));
  expect(await refresh(provider, refresh_token, { client_secret: '' })).toMatchObject(
    refusal(400, 'invalid_request', /: client_secret\. An app that/),
  );
});

test.each([
  ['the authorization is removed', 'delete from authorizations', 'invalid_grant'],
  ['its scope is withdrawn', "update authorizations set scope = 'postal_code'", 'invalid_grant'],
  ['the user is disabled', 'update users set disabled_at = 1', 'invalid_grant'],
  ['the user is deleted', 'delete from users', 'invalid_grant'],
  ['the application is suspended', 'update applications set suspended_at = 1', 'invalid_client'],
  ['the client is deleted', 'delete from clients', 'invalid_client'],
])('tokens end at once when %s', async (_name, statement, error) => {
  const own = await startProvider();
  const tokens = await logIn(own);
  expect((await profile(own, tokens.access_token)).status).toBe(200);
  await own.sql(statement);
  expect(await profile(own, tokens.access_token)).toMatchObject(refusal(400, 'invalid_token'));
  expect((await refresh(own, tokens.refresh_token)).body.error).toBe(error);
});

test('allowing the app again keeps the user id, and does not revive old tokens', async () => {
  const old = await logIn(provider);
  const { user_id } = (await profile(provider, old.access_token)).body;
  await provider.sql('delete from authorizations');
  expect((await profile(provider, (await logIn(provider)).access_token)).body.user_id).toBe(user_id);
  expect((await profile(provider, old.access_token)).status).toBe(400);
});
