import { plainOf } from '../columns/fields.js';
import { objectIn, objectsIn, type Values } from '../reading/entries.js';
import { ignoring, type Source, textIn } from './source.js';

/** In CSV, every string starts with an apostrophe. */
const MARKED = /^\s*"?'/;

function isMarked(value: unknown): boolean {
  return typeof value === 'string' && MARKED.test(value) && /^\S+[|@]\S+$/.test(value.trim());
}

function unmarked(value: unknown): unknown {
  return typeof value === 'string' && MARKED.test(value) ? textIn(value).replace(/^'/, '') : value;
}

/** Whoever exports may name the fields. */
function idOf(record: Values): string {
  return textIn(
    unmarked(record.user_id ?? Object.entries(record).find(([key]) => /^(user)?id$/.test(plainOf(key)))?.[1]),
  );
}

function withoutApostrophes(record: Values): Values {
  if (!Object.values(record).some(isMarked)) return record;
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, unmarked(value)]));
}

/** Foyer's own export puts one only before what starts like a formula. */
function hasMarkedAddress(record: Values): boolean {
  return Object.values(record).some((value) => /^'\w\S*@\S+$/.test(textIn(value)));
}

export const auth0: Source = {
  title: 'an Auth0 export',
  fits: (has, first) =>
    first.some((record) => /^[\w-]+\|./.test(idOf(record))) ||
    (first.length > 1 && first.slice(1).every(hasMarkedAddress)) ||
    has('custompasswordhash') ||
    has('mfafactors'),
  omitsUnconfirmed: true,
  columns: {
    appmetadata: 'claims',
    custompasswordhash: 'password_hash',
    mfafactors: 'second_factor',
    mfafactorstotpsecret: 'totp_secret',
    guardianauthenticators: 'second_factor',
    useridgoogle: 'google_id',
    // The first is a wait after wrong passwords. A user can write the last themselves.
    ...ignoring('blockedfor multifactorlastmodified identities usermetadata'),
  },
  prepare(record) {
    const values = withoutApostrophes(record);
    const [provider = '', subject] = idOf(values).split('|');
    if (provider === 'google-oauth2') values['user_id (Google)'] = subject;
    const secret = objectsIn(values.mfa_factors).find(({ totp }) => totp)?.totp;
    if (secret) values['mfa_factors.totp.secret'] = objectIn(secret)?.secret;
    const custom = objectIn(values.custom_password_hash);
    // Only a hash that names its own algorithm can be read, and any other is refused by its shape.
    if (custom) values.custom_password_hash = objectIn(custom.hash)?.value ?? '?';
    withNames(values, objectIn(values.user_metadata));
    return { values, isSocial: subject !== undefined && provider !== 'auth0' };
  },
  caveat: (has) =>
    has('disabled') ? undefined : 'It has no "blocked" field. If Auth0 blocks anyone, export again with that field.',
};

/** Auth0's own sign-up form puts them there. */
function withNames(values: Values, metadata: Values = {}): void {
  for (const key of ['given_name', 'family_name']) if (typeof metadata[key] === 'string') values[key] ??= metadata[key];
}

export const auth0Hashes: Source = {
  title: "Auth0's file of password hashes",
  fits: (has) => has('id', 'passwordhash') && (has('connection') || has('tenant') || has('passwordsetdate')),
  isCompanion: true,
  omitsUnconfirmed: true,
  columns: ignoring('identifiers passwordsetdate'),
  prepare({ _id, alt_id, ...values }) {
    const own = textIn(alt_id) || textIn(objectIn(_id)?.$oid ?? _id);
    const id = own && (own.includes('|') ? own : `auth0|${own}`);
    return { values: own ? { ...values, _id: id } : values, belongsTo: { id, email: textIn(values.email) } };
  },
  caveat: () => "Alone, it cannot show who is blocked. Give Auth0's export of users with it.",
};
