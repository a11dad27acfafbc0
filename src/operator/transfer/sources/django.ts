import { Secret } from 'otpauth';
import { isObject, objectIn, type Values } from '../reading/entries.js';
import { type Prepared, type Source, textIn } from './source.js';

export const django: Source = {
  title: "Django's table of users",
  fits: (has) => has('password') && (has('datejoined') || has('issuperuser')),
  columns: { password: 'password_hash' },
};

/** What django-otp and django-allauth keep about a user. */
function additionOf(model: string, fields: Values): Omit<Prepared, 'belongsTo'> | undefined {
  if (model === 'account.emailaddress') return { values: { 'emailaddress.verified': fields.verified } };
  if (model === 'mfa.authenticator' && fields.type !== 'recovery_codes')
    return { values: { 'device.confirmed': true, 'device.key': objectIn(fields.data)?.secret } };
  if (!/^(otp_(?!static)|two_factor).*device$/.test(model) || !fields.confirmed) return undefined;
  const isTotp = model === 'otp_totp.totpdevice' && !fields.t0 && /^([0-9a-f]{2})+$/i.test(textIn(fields.key));
  const secret = isTotp && Secret.fromHex(textIn(fields.key)).base32;
  const uri = secret ? `otpauth://totp/?secret=${secret}&digits=${fields.digits ?? 6}&period=${fields.step ?? 30}` : '';
  return { values: { 'device.confirmed': true, 'device.key': uri } };
}

export const djangoDump: Source = {
  title: "Django's dumpdata",
  fits: (has, first) => has('model', 'fields') && first.some(({ fields }) => isObject(fields)),
  columns: {
    password: 'password_hash',
    pk: 'account_id',
    emailaddressverified: 'email_verified',
    deviceconfirmed: 'second_factor',
    devicekey: 'totp_secret',
  },
  prepare({ model, pk, fields: given }) {
    const fields = objectIn(given) ?? {};
    // A project's own model of users may have any name, but has the fields of AbstractBaseUser.
    const isUser = 'password' in fields && ('last_login' in fields || /\.\w*user$/.test(textIn(model)));
    if (isUser && !/\.historical/.test(textIn(model))) return { values: { pk, ...fields } };
    const addition = additionOf(textIn(model), fields);
    if (!addition) return { values: {}, passedOver: 'records of other models' };
    if (Array.isArray(fields.user))
      return { values: {}, problem: 'It names its user by a natural key. Dump again without --natural-foreign.' };
    const email = fields.email === undefined || model !== 'account.emailaddress' ? undefined : textIn(fields.email);
    return { ...addition, belongsTo: { id: textIn(fields.user), email, needsBoth: email !== undefined } };
  },
};
