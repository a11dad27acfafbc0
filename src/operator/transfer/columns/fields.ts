// What a column can be read as, under the names that --map takes, and which headings mean each.

/** What each may be called, in lower case and without spaces or punctuation. */
const spellings = {
  email: ['email', 'emailaddress', 'mail', 'primaryemail', 'primaryemailaddress', 'useremail'],
  name: ['name', 'fullname', 'displayname'],
  given_name: ['firstname', 'givenname'],
  family_name: ['lastname', 'familyname', 'surname'],
  username: ['username', 'preferredusername'],
  picture: ['picture', 'pictureurl', 'avatarurl'],
  postal_code: ['postalcode', 'postcode', 'zip', 'zipcode'],
  account_id: ['accountid', 'id', 'externalid', 'userid'],
  password: ['password'],
  password_hash: ['passwordhash', 'hash', 'encryptedpassword', 'passworddigest', 'hashedpassword'],
  totp_secret: [
    'totpsecret',
    'otpsecret',
    'otpsecretkey',
    'mfasecret',
    '2fasecret',
    'twofactorsecret',
    'authenticatorkey',
  ],
  google_id: [],
} as const;

export type TextField = keyof typeof spellings;

/** Several columns may feed each of these. Any that says disabled or unconfirmed wins. */
export const statusFields = [
  'disabled',
  'disabled_until',
  'active',
  'status',
  'email_verified',
  'email_unverified',
] as const;
export type StatusField = (typeof statusFields)[number];

export type Field = TextField | StatusField | 'second_factor' | 'claims' | `claims.${string}` | 'ignore';

export const fields: Field[] = [...(Object.keys(spellings) as TextField[]), ...statusFields, 'second_factor', 'claims'];

const BARRED =
  '(disabled|blocked|banned|locked(out)?|suspended|deleted|spam(mer)?|deactivated|inactive|archived|discarded)';
const OWNER = '(is|user|account)*';
const WHEN = '(at|on|date|since)?';

const patterns: [RegExp, Field][] = [
  [new RegExp(`^${OWNER}${BARRED}${WHEN}$`), 'disabled'],
  [new RegExp(`^${OWNER}(${BARRED}(until|till)|lockoutend(dateutc)?)$`), 'disabled_until'],
  [new RegExp(`^${OWNER}(active|enabled)$`), 'active'],
  [/^(user|account)?status$/, 'status'],
  [new RegExp(`^(is|has)?(e?mail(address)?)?(is)?(verified|confirmed)(email)?${WHEN}$`), 'email_verified'],
  [/^(is)?(e?mail)?un(verified|confirmed)$/, 'email_unverified'],
  [
    /^(is|has)?(2fa|mfa|t?otp|twofactor|multifactor|secondfactor)(auth)?(enabled|active|required(forlogin)?)?$/,
    'second_factor',
  ],
  [/^claims$/, 'claims'],
];

const STATUS_WORD =
  /^(block(ed)?|ban(s|ned)?|lock(ed|out)?|suspen\w+|delet\w+|spam\w*|status|(un)?confirm\w*|(un)?verif\w+|disabled?|enabled|(in|de)?activ(e|ated)|validated|archived|removed|closed|terminated|frozen|revoked|expired|gesperrt|aktiv|bloqu\p{L}+|actif|activo|statut|estado)$/u;
const FACTOR_WORD = /^(2fa|mfa|t?otp|authenticator|factors?)$/;
/** SQL folds a name to one case, so these count inside a word too. */
const STATUS_PART =
  /locked|banned|suspended|deleted|disabled|approved|verified|confirmed|status|(de|in)activat|b(la|lo)cklist|mailvalid/;
/** These are about the account, whatever the other words are. */
const SURE_STATUS = /^(last(banned|blocked|suspended|locked|disabled)|(account|user)state$)/;
/** With one of these it is about something else, such as a phone. */
const OTHER_WORD = /^(phone|mobile|sms|token|sent|count|marital|last)$/;

/** A heading or a value without its case, spaces and punctuation. */
export function plainOf(text: string): string {
  const lower = text.normalize('NFKC').toLowerCase();
  return lower.replace(/[^\p{L}\p{N}]/gu, '') || lower.trim();
}

export function isTextField(field: Field): field is TextField {
  return Object.hasOwn(spellings, field);
}

export function isStatusField(field: Field): field is StatusField {
  return (statusFields as readonly string[]).includes(field);
}

export function fieldOfHeading(heading: string): Field | undefined {
  if (heading.startsWith('claims.')) return heading as Field;
  // A heading that comes twice has been given a number.
  const plain = plainOf(heading.replace(/ \(\d+\)$/, ''));
  const spelt = Object.entries(spellings).find(([, names]) => (names as readonly string[]).includes(plain));
  return (spelt?.[0] as Field | undefined) ?? patterns.find(([pattern]) => pattern.test(plain))?.[1];
}

/** As an operator types it. */
export function fieldNamed(typed: string): Field | undefined {
  const name = typed.trim();
  if (/^claims\.[!-~]{1,200}$/.test(name)) return name as Field;
  return [...fields, 'ignore' as const].find((field) => plainOf(field) === plainOf(name)) ?? fieldOfHeading(name);
}

/** Whether leaving the column out could let someone in whom the old system kept out. */
export function looksLikeStatus(heading: string): boolean {
  const words = heading
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u);
  const isSuspect = (word: string): boolean =>
    STATUS_WORD.test(word) || FACTOR_WORD.test(word) || STATUS_PART.test(word);
  if (SURE_STATUS.test(words.join(''))) return true;
  const hasFactor = words.some((word) => FACTOR_WORD.test(word));
  return words.some(isSuspect) && (hasFactor || !words.some((word) => OTHER_WORD.test(word)));
}
