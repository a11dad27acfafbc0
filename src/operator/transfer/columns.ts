/** What each column may be called, in lower case and without spaces or punctuation. */
const spellings = {
  email: ['email', 'emailaddress', 'mail', 'primaryemail'],
  name: ['name', 'fullname', 'displayname'],
  firstName: ['firstname', 'givenname'],
  lastName: ['lastname', 'familyname', 'surname'],
  username: ['username', 'preferredusername'],
  picture: ['picture', 'pictureurl', 'avatarurl'],
  postalCode: ['postalcode', 'postcode', 'zip', 'zipcode'],
  accountId: ['accountid', 'id', 'externalid', 'userid'],
  password: ['password'],
  passwordHash: ['passwordhash', 'hash', 'encryptedpassword', 'passworddigest'],
  emailVerified: ['emailverified', 'verified'],
  disabled: ['disabled'],
  active: ['active', 'isactive', 'enabled'],
} as const;

export type Column = keyof typeof spellings;

const columns = new Map(
  Object.entries(spellings).flatMap(([column, names]) =>
    names.map((name): [string, Column] => [name, column as Column]),
  ),
);

export function columnNamed(heading: string): Column | undefined {
  return columns.get(
    heading
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]/gu, ''),
  );
}

/** A row as the file has it, or the reason why it cannot be read. */
export interface RawRow {
  line: number;
  cells: Partial<Record<Column, string>>;
  problem?: string;
}

/** A spreadsheet would run a cell that starts like a formula. An apostrophe before it makes it text. */
export function guardCell(text: string): string {
  return /^'*[=+\-@\t\r]/.test(text) ? `'${text}` : text;
}

export function unguardCell(text: string): string {
  return /^'+[=+\-@\t\r]/.test(text) ? text.slice(1) : text;
}
