import { phcBase64 } from '../../../accounts/passwords/imported-hashes.js';
import { objectsIn } from '../reading/entries.js';
import { ignoring, type Source, textIn } from './source.js';

const PROVIDER_COLUMNS = ['google', 'facebook', 'twitter', 'github'].flatMap((provider) =>
  ['rawId', 'email', 'displayName', 'photoUrl'].map((key) => `${provider}.${key}`),
);
const HEADINGS = [
  ...['localId', 'email', 'emailVerified', 'passwordHash', 'salt', 'displayName', 'photoUrl'],
  ...PROVIDER_COLUMNS,
  ...['createdAt', 'lastSignedInAt', 'phoneNumber', 'disabled', 'customAttributes'],
];
/** What stands for the hash where whoever exported it may not see it. */
const REDACTED = Buffer.from('REDACTED').toString('base64');

export const firebase: Source = {
  title: 'a Firebase export',
  fits: (has) => has('localid'),
  omitsUnconfirmed: true,
  columns: {
    localid: 'account_id',
    photourl: 'picture',
    customattributes: 'claims',
    googlerawid: 'google_id',
    mfainfo: 'second_factor',
    ...ignoring('provideruserinfo'),
  },
  layoutOf: (cells) =>
    cells.length >= HEADINGS.length - 1 && /^(true|false)$/i.test(cells[2] ?? '')
      ? { headings: HEADINGS, isOpenEnded: true }
      : undefined,
  prepare({ salt, ...values }, { hashConfig }) {
    const providers = objectsIn(values.providerUserInfo);
    const google = providers.find(({ providerId }) => providerId === 'google.com');
    if (google) values['google.rawId'] = google.rawId;
    const isSocial = providers.length > 0 || PROVIDER_COLUMNS.some((heading) => values[heading]);
    const hash = textIn(values.passwordHash);
    if (!hash && !isSocial && !textIn(values.email) && !textIn(values.phoneNumber))
      return { values, passedOver: 'anonymous users' };
    if (hash === REDACTED)
      return { values, problem: 'Its hash is redacted. Export again as someone who may read the hash parameters.' };
    // Without the real ones, the import asks for them and stores nothing.
    const { memoryCost = 14, rounds = 8, saltSeparator = '' } = hashConfig ?? {};
    const wholeSalt = Buffer.concat([textIn(salt), saltSeparator].map((part) => Buffer.from(part, 'base64')));
    if (hash && !hash.startsWith('$'))
      values.passwordHash = `$firebase-scrypt$ln=${memoryCost},r=${rounds}$${phcBase64(wholeSalt)}$${phcBase64(Buffer.from(hash, 'base64'))}`;
    return { values, isSocial };
  },
  caveat: (has) =>
    has('second_factor') ? undefined : 'Firebase exports no second factors. Whoever has one there will have none here.',
};
