import { pbkdf2Hash } from '../../../accounts/passwords/imported-hashes.js';
import { objectIn, objectsIn } from '../reading/entries.js';
import { ignoring, type Source, textIn } from './source.js';

export const clerk: Source = {
  title: 'a Clerk export',
  fits: (has) => has('verifiedemailaddresses') || has('passwordhasher') || has('primaryemailaddressid'),
  columns: {
    verifiedemailaddresses: 'email_verified',
    publicmetadata: 'claims',
    ...ignoring(`unverifiedemailaddresses passwordenabled backupcodeenabled deleteselfenabled createorganizationenabled
      lockoutexpiresinseconds verificationattemptsremaining mfaenabledat mfadisabledat unsafemetadata
      emailaddresses externalaccounts enterpriseaccounts samlaccounts web3wallets passkeys`),
  },
  prepare(values) {
    // The dashboard's CSV has lists with bars in them, and the API has objects.
    const listIn = (cell: unknown): string[] =>
      textIn(cell)
        .split(/\s*[|,]\s*/)
        .filter(Boolean);
    const addresses = objectsIn(values.email_addresses);
    const verified = addresses
      .filter(({ verification }) => objectIn(verification)?.status === 'verified')
      .map(({ email_address }) => textIn(email_address))
      .concat(listIn(values.verified_email_addresses));
    const primary = addresses.find(({ id }) => id === values.primary_email_address_id)?.email_address;
    const email =
      textIn(values.primary_email_address ?? primary) || verified[0] || listIn(values.unverified_email_addresses)[0];
    values.primary_email_address = email ?? '';
    values.verified_email_addresses = verified.some((address) => address.toLowerCase() === email?.toLowerCase());
    // It looks like Django's, but its salt is Base64.
    if (textIn(values.password_hasher) === 'pbkdf2_sha256' && textIn(values.password_digest)) {
      const [, rounds, salt = '', key = ''] = textIn(values.password_digest).split('$');
      values.password_digest = pbkdf2Hash(
        'sha256',
        Number(rounds),
        Buffer.from(salt, 'base64'),
        Buffer.from(key, 'base64'),
      );
    }
    return { values };
  },
  caveat: (has) =>
    has('disabled') ? undefined : 'It does not show who is banned. Add a "banned" column, or disable them afterwards.',
};
