import { objectsIn } from '../reading/entries.js';
import { ignoring, type Source, textIn } from './source.js';

/** The others say how the password stands, and none is exported. */
const statuses: Record<string, string> = {
  CONFIRMED: 'active',
  RESET_REQUIRED: 'active',
  FORCE_CHANGE_PASSWORD: 'active',
  EXTERNAL_PROVIDER: 'active',
  COMPROMISED: 'disabled',
};

export const cognito: Source = {
  title: 'a Cognito export',
  fits: (has) =>
    has('username', 'userstatus') && !has('userpass')
      ? has('attributes') || has('userattributes') || has('sub')
      : has('cognitousername'),
  omitsUnconfirmed: true,
  columns: {
    sub: 'account_id',
    cognitousername: 'username',
    identitiesgoogle: 'google_id',
    mfaoptions: 'second_factor',
    usermfasettinglist: 'second_factor',
    cognitomfaenabled: 'second_factor',
    ...ignoring('preferredmfasetting'),
  },
  prepare({ Attributes, UserAttributes, ...values }) {
    for (const { Name, Value } of objectsIn(Attributes ?? UserAttributes)) values[textIn(Name)] = Value;
    const status = textIn(values.UserStatus);
    if (Object.hasOwn(statuses, status)) values.UserStatus = statuses[status];
    const identities = objectsIn(values.identities);
    const google = identities.find(({ providerType }) => providerType === 'Google');
    if (google) values['identities.google'] = google.userId;
    // Cognito makes one up where people sign in by address or elsewhere.
    if (values.preferred_username || values.Username === values.sub || status === 'EXTERNAL_PROVIDER')
      values.Username = '';
    return { values, isSocial: status === 'EXTERNAL_PROVIDER' };
  },
  caveat: () => 'Cognito exports no passwords and no authenticator apps, so its users will have neither here.',
};
