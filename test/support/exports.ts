// Made-up users in the shape of each product's export.

import { createCipheriv, createHash, createHmac, pbkdf2Sync, scryptSync } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { hashSync as argon2 } from '@node-rs/argon2';
import { hashSync as bcrypt } from 'bcryptjs';
import { Secret } from 'otpauth';
import writeWorkbook from 'write-excel-file/node';
import { csvOf, HASH, linesOf, PASSWORD } from './importing.js';

/** Ida signs in, Jon has not confirmed his address, Kai is banned, Lea has no password, and Max has an authenticator. */
export const cast = ['Ida', 'Jon', 'Kai', 'Lea', 'Max'].map((given, index) => ({
  number: index + 1,
  login: given.toLowerCase(),
  email: `${given.toLowerCase()}@example.test`,
  given,
  name: `${given} Núñez`,
  verified: given !== 'Jon',
  banned: given === 'Kai',
  hasPassword: given !== 'Lea',
  hasFactor: given === 'Max',
}));

const TOTP_TEXT = 'an app knows this!!!';
export const TOTP_SECRET = Secret.fromUTF8(TOTP_TEXT).base32;
export const GOOGLE_ID = '100000000000000000004';
export const PEPPER = '5eed'.repeat(32);
export const SIGNER_KEY = createHash('sha512').update('signer').digest('base64');
export const HASH_CONFIG = `hash_config {\n  algorithm: SCRYPT,\n  base64_signer_key: ${SIGNER_KEY},\n  base64_salt_separator: Bw==,\n  rounds: 4,\n  mem_cost: 10,\n}\n`;

const SALT = Buffer.from('sixteen of salt!');
const WHEN = '2024-02-03 04:05:06.789+00';
const base64 = (bytes) => bytes.toString('base64');
const pbkdf2 = (digest, length = 32) => pbkdf2Sync(PASSWORD, SALT, 1000, length, digest);
const hashOf = (user, hash = HASH, none = '') => (user.hasPassword ? hash : none);
const [max] = cast.slice(-1);

const auth0Users = cast.map((user) => ({
  user_id: user.hasPassword ? `auth0|a${user.number}` : `google-oauth2|${GOOGLE_ID}`,
  email: user.email,
  ...(user.verified && { email_verified: true }),
  name: user.name,
  app_metadata: { plan: 'gold' },
  user_metadata: { admin: true },
  ...(user.banned && { blocked: true }),
  ...(user.hasFactor && { mfa_factors: [{ phone: { value: '+15550100' } }, { totp: { secret: TOTP_SECRET } }] }),
}));
const auth0Hashes = linesOf(
  cast
    .filter((user) => user.hasPassword)
    .map(({ number, email }) => ({ _id: { $oid: `a${number}` }, email, passwordHash: HASH, connection: 'db' })),
);
const auth0Csv = csvOf(auth0Users, {
  columns: ['user_id', 'email', 'email_verified', 'name', 'blocked', 'mfa_factors'],
  cast: { boolean: String, string: (text, { header }) => (header ? text : `'${text}`) },
});

const firebaseKey = scryptSync(PASSWORD, Buffer.concat([SALT, Buffer.of(7)]), 32, { N: 1024, r: 4 });
const firebaseHash = base64(createCipheriv('aes-256-ctr', firebaseKey, Buffer.alloc(16)).update(SIGNER_KEY, 'base64'));
const firebaseUsers = cast.map((user) => ({
  localId: `f${user.number}`,
  email: user.email,
  emailVerified: user.verified,
  ...(user.hasPassword && { passwordHash: firebaseHash, salt: base64(SALT) }),
  displayName: user.name,
  disabled: user.banned,
  customAttributes: '{"plan":"gold","seats":2}',
  providerUserInfo: user.hasPassword ? [] : [{ providerId: 'google.com', rawId: GOOGLE_ID, email: user.email }],
}));
const firebaseCsv = firebaseUsers
  .map(({ localId, email, emailVerified, passwordHash, salt, displayName, disabled, customAttributes }) =>
    [
      localId,
      email,
      emailVerified,
      passwordHash,
      salt,
      displayName,
      ...Array(20),
      disabled,
      customAttributes,
      '\n',
    ].join(),
  )
  .join('');

function keycloakPassword({ number }) {
  const [, , , , salt, value] = argon2(PASSWORD, { memoryCost: 64, timeCost: 1 }).split('$');
  const additionalParameters = { memory: ['64'], type: ['id'], version: ['1.3'], parallelism: ['1'] };
  const [secret, data] =
    number === 1
      ? [
          { value, salt },
          { algorithm: 'argon2', hashIterations: 1, additionalParameters },
        ]
      : [
          { value: base64(pbkdf2('sha512', 64)), salt: base64(SALT) },
          { algorithm: 'pbkdf2-sha512', hashIterations: 1000 },
        ];
  return { type: 'password', secretData: JSON.stringify(secret), credentialData: JSON.stringify(data) };
}
const keycloakOtp = {
  type: 'otp',
  secretData: JSON.stringify({ value: TOTP_TEXT }),
  credentialData: '{"subType":"totp","digits":6,"counter":0,"period":30,"algorithm":"HmacSHA1"}',
};
const keycloakUsers = [
  { id: 'robot', username: 'service-account-shop', enabled: true, serviceAccountClientId: 'shop', credentials: [] },
  ...cast.map((user) => ({
    id: `k${user.number}`,
    username: user.login,
    firstName: user.given,
    lastName: 'Núñez',
    email: user.email,
    emailVerified: user.verified,
    enabled: !user.banned,
    totp: user.hasFactor,
    credentials: [...(user.hasPassword ? [keycloakPassword(user)] : []), ...(user.hasFactor ? [keycloakOtp] : [])],
    groups: ['/staff'],
  })),
];
const realm = {
  realm: 'acme',
  enabled: true,
  roles: { realm: [{ name: 'user' }] },
  smtpServer: { from: 'no@example.test' },
};

const djangoHashes = [
  `pbkdf2_sha256$1000$salt$${base64(pbkdf2Sync(PASSWORD, 'salt', 1000, 32, 'sha256'))}`,
  `bcrypt_sha256$${bcrypt(createHash('sha256').update(PASSWORD).digest('hex'), 4)}`,
  `scrypt$1024$salt$8$1$${base64(scryptSync(PASSWORD, 'salt', 64, { N: 1024 }))}`,
];
const djangoFields = (user) => ({
  password: hashOf(user, djangoHashes[user.number % 3], `!${'Xk3f'.repeat(10)}`),
  last_login: null,
  is_superuser: false,
  username: user.login,
  first_name: user.given,
  last_name: 'Núñez',
  email: user.email,
  is_active: !user.banned,
  date_joined: WHEN,
});

const aspNetV3 = Buffer.concat([Buffer.from('0100000002000003e800000010', 'hex'), SALT, pbkdf2('sha512')]);
const aspNetV2 = Buffer.concat([Buffer.of(0), SALT, pbkdf2('sha1')]);
const aspNetUsers = cast.map((user) => ({
  Id: `n${user.number}`,
  UserName: user.email,
  NormalizedUserName: user.email.toUpperCase(),
  Email: user.email,
  NormalizedEmail: user.email.toUpperCase(),
  EmailConfirmed: Number(user.verified),
  PasswordHash: hashOf(user, base64(user.number === 1 ? aspNetV2 : aspNetV3), 'NULL'),
  SecurityStamp: 'S',
  ConcurrencyStamp: 'C',
  PhoneNumber: 'NULL',
  PhoneNumberConfirmed: 0,
  TwoFactorEnabled: Number(user.hasFactor),
  LockoutEnd: `${user.banned ? '9999-12-31' : '2020-01-01'} 23:59:59.9999999 +00:00`,
  LockoutEnabled: 1,
  AccessFailedCount: 0,
}));
// Ida began to set one up, and never turned it on.
const aspNetTokens = csvOf(
  ['n1', 'n5'].flatMap((UserId) => [
    { UserId, LoginProvider: '[AspNetUserStore]', Name: 'AuthenticatorKey', Value: TOTP_SECRET },
    { UserId, LoginProvider: '[AspNetUserStore]', Name: 'RecoveryCodes', Value: 'a;b' },
  ]),
);

export const workbookOf = (sheets) =>
  writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data, dateFormat: 'dd/mm/yyyy' }))).toBuffer();

/** `id` is Ida's. `lacks` names what the shape cannot say. */
export const samples = {
  Auth0: { files: [gzipSync(linesOf(auth0Users)), auth0Hashes], id: 'auth0|a1', claims: { plan: 'gold' } },
  'Auth0 as CSV': { files: [auth0Hashes, auth0Csv], id: 'auth0|a1' },
  Firebase: {
    files: [JSON.stringify({ users: [...firebaseUsers, { localId: 'anonymous' }] }, null, 2)],
    hashConfig: HASH_CONFIG,
    id: 'f1',
    claims: { plan: 'gold', seats: 2 },
    lacks: ['factor'],
  },
  'Firebase as CSV': {
    files: [firebaseCsv],
    hashConfig: HASH_CONFIG,
    id: 'f1',
    claims: { plan: 'gold', seats: 2 },
    lacks: ['factor'],
  },
  Keycloak: {
    files: [JSON.stringify([{ ...realm, users: keycloakUsers }], null, 2)],
    id: 'k1',
    claims: { groups: ['staff'] },
  },
  'Keycloak as a folder': {
    files: [
      realm,
      { realm: 'acme', users: keycloakUsers.slice(0, 3) },
      { realm: 'acme', users: keycloakUsers.slice(3) },
    ].map((file) => JSON.stringify(file, null, 2)),
    id: 'k1',
    claims: { groups: ['staff'] },
  },
  Supabase: {
    files: [
      csvOf(
        cast.map((user) => ({
          id: `s${user.number}`,
          email: user.email,
          encrypted_password: hashOf(user),
          email_confirmed_at: user.verified ? WHEN : 'null',
          confirmed_at: WHEN,
          raw_app_meta_data: { provider: 'email', plan: 'gold' },
          raw_user_meta_data: { full_name: user.name, email_verified: true },
          email_change_confirm_status: 0,
          banned_until: user.banned ? 'infinity' : WHEN,
          deleted_at: '',
        })),
      ),
      csvOf([
        { id: 'x', user_id: 's1', factor_type: 'totp', status: 'unverified', secret: TOTP_SECRET },
        { id: 'y', user_id: 's5', factor_type: 'totp', status: 'verified', secret: TOTP_SECRET },
      ]),
    ],
    id: 's1',
    claims: { plan: 'gold' },
  },
  Clerk: {
    files: [
      csvOf(
        cast.map((user) => ({
          id: `user_${user.number}`,
          first_name: user.given,
          last_name: 'Núñez',
          username: '',
          primary_email_address: user.email,
          primary_phone_number: '',
          verified_email_addresses: `old.${user.email}${user.verified ? `|${user.email}` : ''}`,
          unverified_email_addresses: user.verified ? '' : user.email,
          verified_phone_numbers: '',
          unverified_phone_numbers: '',
          totp_secret: user.hasFactor ? TOTP_SECRET : '',
          password_digest: hashOf(
            user,
            user.number === 1 ? `pbkdf2_sha256$1000$${base64(SALT)}$${base64(pbkdf2('sha256'))}` : HASH,
          ),
          password_hasher: hashOf(user, user.number === 1 ? 'pbkdf2_sha256' : 'bcrypt'),
        })),
      ),
    ],
    id: 'user_1',
    lacks: ['ban'],
  },
  Cognito: {
    // Two pages of its list, one after the other.
    files: [
      [cast.slice(0, 2), cast.slice(2)]
        .map((page) => ({
          Users: page.map((user) => ({
            Username: `c${user.number}`,
            Attributes: Object.entries({
              sub: `c${user.number}`,
              email: user.email,
              name: user.name,
              ...(user.verified && { email_verified: 'true' }),
            }).map(([Name, Value]) => ({ Name, Value })),
            Enabled: !user.banned,
            UserStatus: user.hasPassword ? 'CONFIRMED' : 'FORCE_CHANGE_PASSWORD',
          })),
          PaginationToken: 'next',
        }))
        .map((page) => JSON.stringify(page))
        .join('\n'),
    ],
    id: 'c1',
    lacks: ['factor', 'password'],
  },
  WordPress: {
    files: [
      csvOf(
        cast.map((user) => ({
          ID: user.number,
          user_login: user.login,
          user_pass: hashOf(
            user,
            `$wp${bcrypt(createHmac('sha384', 'wp-sha384').update(PASSWORD).digest('base64'), 4)}`,
          ),
          user_email: user.email,
          user_activation_key: '',
          user_status: Number(user.banned),
          display_name: user.name,
        })),
        { delimiter: ';', quoted: true },
      ),
    ],
    id: '1',
    lacks: ['factor', 'confirmation'],
  },
  'Django as a table': {
    files: [
      csvOf(
        cast.map((user) => ({ id: user.number, ...djangoFields(user) })),
        { delimiter: '\t', cast: { boolean: (flag) => (flag ? 't' : 'f') } },
      ),
    ],
    id: '1',
    lacks: ['factor', 'confirmation'],
  },
  'Django as a dump': {
    files: [
      JSON.stringify([
        { model: 'shop.customer', pk: 1, fields: { email: 'other@example.test', status: 'banned' } },
        ...cast.map(({ number, email, verified }) => ({
          model: 'account.emailaddress',
          pk: 9 - number,
          fields: { user: number, email, verified },
        })),
        { model: 'account.emailaddress', pk: 20, fields: { user: 2, email: 'second@example.test', verified: true } },
        ...cast.map((user) => ({ model: 'members.member', pk: user.number, fields: djangoFields(user) })),
        {
          model: 'otp_totp.totpdevice',
          pk: 1,
          fields: {
            user: max.number,
            confirmed: true,
            key: Buffer.from(TOTP_TEXT).toString('hex'),
            step: 30,
            t0: 0,
            digits: 6,
          },
        },
      ]),
    ],
    id: '1',
  },
  Devise: {
    files: [
      csvOf(
        cast.map((user) => ({
          id: user.number,
          email: user.email,
          name: user.name,
          encrypted_password: hashOf(user, bcrypt(PASSWORD + PEPPER, 4).replace('$2b$', '$2a$')),
          reset_password_token: '\\N',
          confirmation_token: 'abc',
          confirmed_at: user.verified ? '2024-02-03 04:05:06 UTC' : '\\N',
          confirmation_sent_at: WHEN,
          unconfirmed_email: `new.${user.email}`,
          unlock_token: '\\N',
          locked_at: user.banned ? WHEN : '\\N',
          otp_secret: TOTP_SECRET,
          otp_required_for_login: user.hasFactor,
        })),
      ),
    ],
    pepper: PEPPER,
    id: '1',
  },
  'ASP.NET': {
    files: [Buffer.from(`\uFEFF${csvOf(aspNetUsers)}`, 'utf16le'), aspNetTokens],
    id: 'n1',
    lacks: ['name'],
  },
  'ASP.NET without a header': {
    files: [csvOf(aspNetUsers, { header: false }), aspNetTokens],
    id: 'n1',
    lacks: ['name'],
  },
  'plain list in a workbook': {
    files: [
      await workbookOf({
        Notes: [['Ask Ida about the rest']],
        Members: [
          ['Our members'],
          [],
          ['ID', 'E-mail', 'Full name', 'Password', 'Confirmed on', 'Banned?', 'Notes'],
          ...cast.map((user) => [
            1000 + user.number,
            user.email,
            user.name,
            hashOf(user, PASSWORD, null),
            user.verified ? new Date(WHEN) : null,
            user.banned,
          ]),
        ],
      }),
    ],
    id: '1001',
    lacks: ['factor'],
  },
};
