import { createRemoteJWKSet, jwtVerify } from 'jose';
import { authorize, basic, bearer, call, shop, token } from './flows.js';

export const userinfo = (provider, accessToken) => call(provider, '/auth/o2/userinfo', bearer(accessToken));

export async function verifyIdToken(provider, idToken, audience = shop.client_id) {
  const keys = createRemoteJWKSet(new URL(`${provider.url}/.well-known/jwks.json`));
  return jwtVerify(idToken, keys, {
    issuer: provider.url,
    audience,
    algorithms: ['RS256'],
    currentDate: new Date(provider.now),
  });
}

/** A whole code flow with Basic authentication, ending in a verified ID token. */
export async function openIdLogin(provider, params, options, exchangeValues) {
  const { answer } = await authorize(
    provider,
    typeof params === 'string' ? params : { scope: 'openid', ...params },
    options,
  );
  const values = {
    grant_type: 'authorization_code',
    code: answer.code,
    redirect_uri: shop.redirect_uri,
    ...exchangeValues,
  };
  const exchange = () => token(provider, values, basic(`${shop.client_id}:${shop.client_secret}`));
  const tokens = (await exchange()).body;
  const { payload: claims, protectedHeader: header } = await verifyIdToken(provider, tokens.id_token);
  return { answer, tokens, claims, header, exchange };
}
