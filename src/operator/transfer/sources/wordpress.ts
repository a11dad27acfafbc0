import { type Source, textIn } from './source.js';

export const wordPress: Source = {
  title: "WordPress's wp_users",
  fits: (has) => has('useremail') && (has('userpass') || has('userlogin')),
  columns: { userlogin: 'username', userpass: 'password_hash' },
  prepare(values) {
    // Multisite marks spam with 1, and BuddyPress an account that was never activated with 2.
    const status = textIn(values.user_status);
    if (/^\d+$/.test(status)) values.user_status = status === '0' ? 'active' : 'disabled';
    return { values };
  },
};
