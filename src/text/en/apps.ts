import {
  MAX_APP_NAME_LENGTH,
  MAX_APPS_PER_COMPANY,
  MAX_CLIENT_KEYS,
  MAX_CONSENT_NOTE_LENGTH,
  MAX_DESCRIPTION_LENGTH,
  MAX_KEY_SET_BYTES,
  MAX_LIST_LENGTH,
  MAX_LOGO_BYTES,
  MAX_LOGO_PIXELS,
  MAX_URL_LENGTH,
} from '../../platform/limits.js';

/** Why a client's setting was refused, and how to mend it. */
const settingProblems = {
  missing: 'Fill this in.',
  nameTooLong: `Use at most ${MAX_APP_NAME_LENGTH} characters.`,
  descriptionTooLong: `Use at most ${MAX_DESCRIPTION_LENGTH} characters.`,
  consentNoteTooLong: `Use at most ${MAX_CONSENT_NOTE_LENGTH} characters.`,
  listTooLong: `A list can have at most ${MAX_LIST_LENGTH} entries. Empty this one.`,
  tooManyApps: `A company can have at most ${MAX_APPS_PER_COMPANY} applications. Delete one first.`,
  logoTooLarge: `This file is over ${MAX_LOGO_BYTES / 1024 / 1024} MB. Choose a smaller one.`,
  logoTooManyPixels: `This image is over ${MAX_LOGO_PIXELS / 1e6} megapixels. Scale it down: 150 px high is plenty.`,
  logoFormat: 'This file is not a PNG, JPEG or GIF image, whatever its name says. Export it as one.',
  logoDamaged: 'This image is damaged or cut short. Export it again.',
  urlMalformed: 'This is not a whole URL. Write it like https://example.com/path.',
  urlTooLong: `Use a URL of at most ${MAX_URL_LENGTH} characters.`,
  urlNotHttps: 'Use https://. Plain http:// is accepted only for localhost, 127.0.0.1 and [::1].',
  urlNotWeb: 'Use a URL that starts with https:// or http://.',
  urlHasFragment: 'Remove the # and what follows it: this URL cannot have a fragment.',
  urlNotPublic: 'This address is not public, so it would never be called. Use one that the internet can reach.',
  urlHasCredentials: 'Remove the user name and password before the @.',
  urlHasWildcard: 'Wildcards do not work. List each address in full.',
  urlNotEncoded: 'Percent-encode spaces and letters outside ASCII, and write an international domain in its xn-- form.',
  originHasPath: 'An origin is only a scheme, a host and a port, like https://example.com:8443. Remove the rest.',
  schemeNotAnApps:
    'Use a URL on this computer, like http://localhost/callback, an https:// link, or a scheme of the app’s own.',
  jwksMalformed:
    'Paste a JSON Web Key Set, like {"keys": [{"kty": "RSA", …}]}, with RSA keys of 2048 bits or more, EC or Ed25519 keys.',
  jwksPrivate: 'This holds a private or secret key. Give only the public keys.',
  jwksTooLarge: `Keep it to ${MAX_CLIENT_KEYS} keys and ${MAX_KEY_SET_BYTES / 1024} kB.`,
  keyInUrl: 'This takes a URL, like https://example.com/jwks.json. Public keys themselves go in the field above.',
  keysTwice: 'Give the keys or their URL, not both.',
  keysRequired: 'Give the keys or their URL, or stop requiring private_key_jwt.',
  keysInPlaceOfSecret: 'This client has no secret, so it needs keys. Give them, or their URL.',
  scopeNotAllowed: 'Use only the scopes listed below. The operator can allow this application more.',
  packageNameMalformed: 'Write the package name like com.example.app.',
  bundleIdMalformed: 'Write the bundle id like com.example.app.',
  signatureMalformed: 'Use the SHA-256 fingerprint: 64 hex digits, with or without colons. SHA-1 and MD5 are shorter.',
  schemeNotReverseDomain:
    'Use an https:// link, or a scheme made of your domain in reverse, like com.example.app:/callback.',
};

export const apps = { settingProblems };
