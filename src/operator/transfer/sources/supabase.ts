import { flagIn } from '../columns/statuses.js';
import { objectIn } from '../reading/entries.js';
import { ignoring, type Source, textIn } from './source.js';

export const supabase: Source = {
  title: "Supabase's auth.users",
  fits: (has) => has('rawusermetadata') || has('encryptedpassword', 'emailconfirmedat'),
  columns: {
    rawappmetadata: 'claims',
    rawusermetadatafullname: 'name',
    rawusermetadatagivenname: 'given_name',
    rawusermetadatafamilyname: 'family_name',
    rawusermetadataavatarurl: 'picture',
    // confirmed_at is also set by a confirmed phone.
    ...ignoring('confirmedat emailchangeconfirmstatus identities'),
  },
  prepare({ raw_user_meta_data, raw_app_meta_data, ...values }) {
    if (flagIn(textIn(values.is_anonymous))) return { values, passedOver: 'anonymous users' };
    // Deleting scrambles the address.
    if (textIn(values.deleted_at) && !textIn(values.email).includes('@'))
      return { values, passedOver: 'deleted users' };
    // A user can write the first themselves, so nothing but their profile is taken from it.
    const profile = objectIn(raw_user_meta_data) ?? {};
    const { provider = 'email', providers: _, ...claims } = objectIn(raw_app_meta_data) ?? {};
    for (const [key, value] of Object.entries({
      full_name: profile.full_name ?? profile.name ?? profile.display_name,
      given_name: profile.given_name ?? profile.first_name,
      family_name: profile.family_name ?? profile.last_name,
      avatar_url: profile.avatar_url,
    }))
      if (typeof value === 'string') values[`raw_user_meta_data.${key}`] = value;
    values.raw_app_meta_data = claims;
    if (!('email_confirmed_at' in values)) values.email_confirmed_at = values.confirmed_at;
    return { values, isSocial: provider !== 'email' };
  },
  caveat: (has) =>
    has('second_factor')
      ? undefined
      : 'Second factors are in auth.mfa_factors. Give that table too, or they are dropped.',
};

export const supabaseFactors: Source = {
  title: "Supabase's auth.mfa_factors",
  fits: (has) => has('userid', 'factortype', 'status'),
  isCompanion: true,
  columns: { secret: 'totp_secret', factortype: 'second_factor' },
  prepare: ({ user_id, factor_type, status, secret }) =>
    textIn(status) === 'verified'
      ? { values: { factor_type, secret: factor_type === 'totp' ? secret : '' }, belongsTo: { id: textIn(user_id) } }
      : { values: {}, passedOver: 'second factors that were never confirmed' },
};
