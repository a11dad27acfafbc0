import { Secret } from 'otpauth';
import { pbkdf2Hash, phcBase64 } from '../../../accounts/passwords/imported-hashes.js';
import { objectIn, objectsIn, type Values } from '../reading/entries.js';
import { ignoring, type Source, textIn } from './source.js';

/** Before Keycloak 8, the parts stood in the credential itself. */
function partsOf(credential: Values): Values {
  return { ...credential, ...objectIn(credential.credentialData), secret: objectIn(credential.secretData) };
}

function hashOf({ algorithm, hashIterations, additionalParameters, secret, ...old }: Values): string {
  const { value = old.hashedSaltedValue, salt = old.salt } = objectIn(secret) ?? {};
  const [key, saltBytes] = [Buffer.from(textIn(value), 'base64'), Buffer.from(textIn(salt), 'base64')];
  const digest = /^pbkdf2(?:-(sha256|sha512))?$/.exec(textIn(algorithm));
  if (digest) return pbkdf2Hash(digest[1] ?? 'sha1', Number(hashIterations), saltBytes, key);
  // An extension's, such as bcrypt, is whole as it stands.
  if (algorithm !== 'argon2') return textIn(value);
  const { type = 'id', version = '1.3', memory = 7168, parallelism = 1 } = objectIn(additionalParameters) ?? {};
  const cost = `m=${memory},t=${hashIterations},p=${parallelism}`;
  return `$argon2${type}$v=${textIn(version) === '1.0' ? 16 : 19}$${cost}$${phcBase64(saltBytes)}$${phcBase64(key)}`;
}

/** Its key is the text's own bytes, unless it says otherwise. */
function totpOf({ secret, hashedSaltedValue, secretEncoding, subType = 'totp', ...rest }: Values): string {
  const { algorithm = 'HmacSHA1', digits = 6, period = 30 } = rest;
  const text = textIn(objectIn(secret)?.value ?? hashedSaltedValue);
  const base32 = secretEncoding ? text : Secret.fromUTF8(text).base32;
  return `otpauth://${subType}/?secret=${base32}&algorithm=${textIn(algorithm).replace('Hmac', '')}&digits=${digits}&period=${period}`;
}

export const keycloak: Source = {
  title: 'a Keycloak export',
  fits: (has) =>
    has('username') &&
    (has('enabled', 'credentials') ||
      ['createdtimestamp', 'realmroles', 'serviceaccountclientid'].some((key) => has(key))),
  omitsUnconfirmed: true,
  columns: {
    credentialshash: 'password_hash',
    credentialsvalue: 'password',
    credentialsotp: 'totp_secret',
    credentialssecondfactor: 'second_factor',
    federatedidentitiesgoogle: 'google_id',
    groups: 'claims.groups',
    ...ignoring('disableablecredentialtypes clientroles access'),
  },
  prepare({ credentials, totp, ...values }) {
    if (values.serviceAccountClientId) return { values, passedOver: 'service accounts' };
    // Keycloak takes a user without the key as disabled.
    values.enabled ??= false;
    const all = objectsIn(credentials).map(partsOf);
    const password = all.find(({ type }) => type === 'password');
    if (password) values['credentials.hash'] = hashOf(password);
    if (password?.value) values['credentials.value'] = password.value;
    const otp = all.find(({ type }) => type === 'otp' || type === 'totp');
    if (otp) values['credentials.otp'] = totpOf(otp);
    values['credentials.second_factor'] = totp === true || all.some(({ type }) => /otp$|^webauthn/.test(textIn(type)));
    const links = objectsIn(values.federatedIdentities);
    const google = links.find(({ identityProvider }) => identityProvider === 'google');
    if (google) values['federatedIdentities.google'] = google.userId;
    // Groups are paths, and each attribute is a list.
    if (Array.isArray(values.groups)) values.groups = values.groups.map((path) => textIn(path).replace(/^\//, ''));
    const attributes = Object.entries(objectIn(values.attributes) ?? {});
    values.attributes = Object.fromEntries(
      attributes.map(([key, list]) => [key, Array.isArray(list) && list.length === 1 ? list[0] : list]),
    );
    return { values, isSocial: links.length > 0 };
  },
  caveat: (has) =>
    has('password_hash')
      ? undefined
      : 'It has no passwords. Only "kc.sh export" writes them, and the admin console does not.',
};
