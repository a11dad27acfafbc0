import { describe, expect, test } from 'vitest';
import { bearer, blog, call, logIn, news, pat, profile, refusal, zoe } from '../support/people/flows.js';
import { sharedProvider, startProvider } from '../support/provider.js';

const provider = sharedProvider();
const user_id = expect.stringMatching(/^amzn1\.account\.[A-Z0-9]{28}$/);
const profileFor = async (params, options) =>
  (await profile(provider, (await logIn(provider, params, options)).access_token)).body;

test.each([
  ['profile:user_id', pat, { user_id }],
  ['profile', pat, { user_id, name: 'Pat Example', email: pat.email }],
  ['postal_code', pat, { user_id, postal_code: '02134' }],
  ['profile postal_code', zoe, { user_id, name: 'Zoë Ñandú 山田', email: zoe.email }],
])('%s gives its own fields, and none that the user never gave', async (scope, user, expected) => {
  expect(await profileFor({ scope }, { user })).toEqual(expected);
});

test('there is one user id for each user and company', async () => {
  const idAt = async (options) => (await profileFor({}, options)).user_id;
  const atShop = await idAt({});
  expect(await idAt({ client: blog })).toBe(atShop);
  expect(new Set([atShop, await idAt({ client: news }), await idAt({ user: zoe })]).size).toBe(3);
});

test('the older profile route has its own field names', async () => {
  const { access_token } = await logIn(provider, { scope: 'profile postal_code' });
  const { body, headers } = await call(provider, '/ap/user/profile', bearer(access_token));
  expect(body).toEqual({
    'Request-Id': headers.get('x-amzn-requestid'),
    Profile: { CustomerId: user_id, Name: 'Pat Example', PrimaryEmail: pat.email, PostalCode: '02134' },
  });
  expect(headers.get('content-language')).toBe('en-US');
  expect((await profile(provider, access_token)).headers.get('content-language')).toBe('en-US');
});

test('tokeninfo counts the seconds left', async () => {
  const { access_token } = await logIn(provider);
  const iat = Math.floor(provider.now / 1000);
  provider.advance(100);
  expect((await call(provider, '/auth/O2/tokeninfo', bearer(access_token))).body).toEqual({
    iss: provider.url,
    user_id: (await profile(provider, access_token)).body.user_id,
    aud: 'shop-web',
    app_id: expect.stringMatching(/^amzn1\.application\.[0-9a-f]{32}$/),
    exp: 3500,
    iat,
  });
});

describe.each(['/user/profile', '/ap/user/profile', '/auth/o2/tokeninfo'])('%s', (path) => {
  test('takes the token in every place and spelling', async () => {
    const { access_token } = await logIn(provider);
    const answers = await Promise.all([
      call(provider, `${path}?access_token=${access_token}`),
      call(provider, `${path}?access_token=${encodeURIComponent(access_token)}`),
      call(provider, `${path}?access_token=${access_token}`, bearer(access_token)),
      call(provider, path, { headers: { 'x-amz-access-token': access_token } }),
      ...['Bearer', 'bearer', 'BEARER'].map((scheme) =>
        call(provider, path, { headers: { authorization: `${scheme} ${access_token}` } }),
      ),
    ]);
    expect(answers.map(({ status }) => status)).toEqual(Array(7).fill(200));
  });

  test('refuses a missing, bad or expired one with 400', async () => {
    const { access_token, refresh_token } = await logIn(provider);
    const read = (token) => call(provider, path, bearer(token));
    const invalid = (cause) =>
      refusal(400, 'invalid_token', new RegExp(`^The request has an invalid parameter : access_token\\. .*${cause}`));
    expect(await call(provider, path)).toMatchObject(
      refusal(400, 'invalid_request', /required parameter : access_token/),
    );
    expect(await call(provider, `${path}?access_token=other`, bearer(access_token))).toMatchObject(
      refusal(400, 'invalid_request'),
    );
    expect(await read('nonsense')).toMatchObject(invalid('does not start with Atza'));
    expect(await read(encodeURIComponent(access_token))).toMatchObject(invalid('still percent-encoded'));
    expect(await read(refresh_token)).toMatchObject(invalid('a refresh token'));
    expect(await read(refresh_token.replace('Atzr', 'Atza'))).toMatchObject(invalid('altered'));
    provider.advance(3599);
    expect((await read(access_token)).status).toBe(200);
    provider.advance(1);
    expect(await read(access_token)).toMatchObject(invalid('expired'));
  });
});

test('a token with no profile scope gets 401', async () => {
  const { access_token } = await logIn(provider, { scope: 'orders:read' });
  expect(await profile(provider, access_token)).toMatchObject(refusal(401, 'insufficient_scope'));
});

test("another installation's token is refused", async () => {
  const { access_token } = await logIn(await startProvider());
  expect(await profile(provider, access_token)).toMatchObject(refusal(400, 'invalid_token', /another server/));
});
