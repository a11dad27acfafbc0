import { ignoring, type Source, textIn } from './source.js';

const HEADINGS = `Id UserName NormalizedUserName Email NormalizedEmail EmailConfirmed PasswordHash SecurityStamp
  ConcurrencyStamp PhoneNumber PhoneNumberConfirmed TwoFactorEnabled LockoutEnd LockoutEnabled AccessFailedCount`.split(
  /\s+/,
);

export const aspNet: Source = {
  title: "ASP.NET Core Identity's AspNetUsers",
  fits: (has) => has('passwordhash') && (has('securitystamp') || has('normalizedemail') || has('lockoutenabled')),
  // It says that the account can be locked, and LockoutEnd whether it is.
  columns: ignoring('lockoutenabled'),
  // SQL Server Management Studio saves no header unless it is told to.
  layoutOf: (cells) =>
    cells.length === HEADINGS.length && cells[4]?.includes('@') && cells[3]?.toUpperCase() === cells[4]
      ? { headings: HEADINGS }
      : undefined,
};

export const aspNetTokens: Source = {
  title: "ASP.NET Core Identity's AspNetUserTokens",
  fits: (has) => has('userid', 'loginprovider', 'name', 'value'),
  isCompanion: true,
  prepare(record) {
    const { UserId = record.user_id, Name = record.name, Value = record.value } = record;
    return textIn(Name) === 'AuthenticatorKey'
      ? { values: { AuthenticatorKey: Value }, belongsTo: { id: textIn(UserId) } }
      : { values: {}, passedOver: 'other tokens' };
  },
};
