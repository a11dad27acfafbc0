import { ignoring, type Source } from './source.js';

const OWN_COLUMNS = ['resetpasswordtoken', 'remembercreatedat', 'signincount', 'confirmedat', 'lockedat'];

export const devise: Source = {
  title: "Rails Devise's table of users",
  fits: (has) => has('encryptedpassword') && OWN_COLUMNS.some((key) => has(key)),
  // The first is an address that they asked to change to. The others are devise-two-factor's, which encrypts its secret.
  columns: ignoring('unconfirmedemail encryptedotpsecret encryptedotpsecretiv encryptedotpsecretsalt otpbackupcodes'),
  caveat: (_has, { pepper }) =>
    pepper ? undefined : 'If config/initializers/devise.rb sets a pepper, give it with --pepper. Check with --try.',
};
