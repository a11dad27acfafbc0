import type { Letter } from '../../../mail/letters.js';

export interface MailWords {
  subject: string;
  body: string;
  /** The words on the link, if there is one. */
  action?: string;
  note: string;
}

const IGNORE = 'If you did not ask for this, ignore it: nothing will change.';
const TELL_US = 'If this was not you, contact the people who run this service at once.';

export const mail: Record<Letter['kind'], (brand: string, newEmail: string) => MailWords> = {
  verifyEmail: (brand) => ({
    subject: 'Confirm your email address',
    body: `Confirm that this address belongs to your ${brand} account.`,
    action: 'Confirm address',
    note: 'The link works once, for 24 hours. If you have no such account, someone else typed your address, and you can ignore this.',
  }),
  confirmNewEmail: (brand) => ({
    subject: 'Confirm your new email address',
    body: `Confirm that you want to use this address for your ${brand} account.`,
    action: 'Confirm address',
    note: `The link works once, for 24 hours. ${IGNORE}`,
  }),
  finishSignUp: (brand) => ({
    subject: `Finish creating your ${brand} account`,
    body: 'Confirm this address, and your account is ready.',
    action: 'Confirm address',
    note: `The link works once, for 24 hours. ${IGNORE}`,
  }),
  resetPassword: (brand) => ({
    subject: 'Reset your password',
    body: `Someone asked to reset the password of your ${brand} account.`,
    action: 'Choose a new password',
    note: `The link works once, for an hour. ${IGNORE}`,
  }),
  alreadyRegistered: (brand) => ({
    subject: `You already have an account with ${brand}`,
    body: 'Someone tried to create an account with this address, but it has one. Sign in as usual, or choose a new password.',
    action: 'Choose a new password',
    note: `The link works once, for an hour. ${IGNORE}`,
  }),
  addressTaken: (brand) => ({
    subject: 'This address already has an account',
    body: `Someone tried to move another ${brand} account to this address. It has an account of its own, so nothing was changed.`,
    note: 'If that was you, delete one of the two accounts first, or give it another address.',
  }),
  passwordChanged: (brand) => ({
    subject: 'Your password was changed',
    body: `The password of your ${brand} account was just changed. If that was not you, reset it now.`,
    action: 'Reset password',
    note: 'If it was you, there is nothing to do.',
  }),
  emailChanged: (brand, newEmail) => ({
    subject: 'Your email address was changed',
    body: `Your ${brand} account now uses ${newEmail}, and no longer this address.`,
    note: TELL_US,
  }),
  addedToCompany: (brand) => ({
    subject: 'You were added to a company',
    body: `Someone made you a member of their company in the App Console of ${brand}, so that you can manage its apps.`,
    action: 'Open the App Console',
    note: 'If you do not know the company, you can leave it there.',
  }),
  accountDeleted: (brand) => ({
    subject: 'Your account was deleted',
    body: `Your ${brand} account is gone, and its connected apps can no longer read your profile.`,
    note: TELL_US,
  }),
};
