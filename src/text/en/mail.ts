export interface MailWords {
  subject: string;
  body: string;
  /** Someone's own words, set apart. */
  quote?: string;
  /** The words on the link, if there is one. */
  action?: string;
  note: string;
}

const IGNORE = 'If you did not ask for this, ignore it: nothing will change.';
const REVIEW = 'Review your security';
const WHY_OFF =
  'answered 410 or kept failing. What it misses is kept for 30 days, and is sent when you switch it on again.';
const TELL_US = 'If this was not you, contact the people who run this service at once.';

/** `detail` is the one text that a letter may carry: a new address, or an admin's message. */
type Writer = (brand: string, detail: string) => MailWords;

function reviewDecided(outcome: string): Writer {
  return (brand, message) => ({
    subject: `Your review request was ${outcome}`,
    body: `${brand} has ${outcome} the request for one of your company’s applications.${message && ' The reviewer wrote:'}`,
    quote: message,
    action: 'See the decision',
    note: 'You get this because you are a member of that company in the App Console.',
  });
}

const writers = {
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
  passkeyAdded: (brand) => ({
    subject: 'A passkey was added',
    body: `A new passkey can now sign in to your ${brand} account.`,
    action: REVIEW,
    note: 'If this was not you, remove it and change your password.',
  }),
  passkeyRemoved: (brand) => ({
    subject: 'A passkey was removed',
    body: `A passkey can no longer sign in to your ${brand} account.`,
    action: REVIEW,
    note: 'If this was not you, change your password.',
  }),
  authenticatorAdded: (brand) => ({
    subject: 'An authenticator app was added',
    body: `Signing in to your ${brand} account with a password now needs a code as well.`,
    action: REVIEW,
    note: TELL_US,
  }),
  authenticatorRemoved: (brand) => ({
    subject: 'Your authenticator app was turned off',
    body: `Your password alone now signs in to your ${brand} account.`,
    action: REVIEW,
    note: TELL_US,
  }),
  recoveryCodesRenewed: (brand) => ({
    subject: 'You have new recovery codes',
    body: `New recovery codes were made for your ${brand} account, and the old ones no longer work.`,
    action: REVIEW,
    note: TELL_US,
  }),
  recoveryCodeUsed: (brand) => ({
    subject: 'A recovery code was used',
    body: `One of the recovery codes of your ${brand} account was just used.`,
    action: REVIEW,
    note: 'If this was not you, change your password and make new codes.',
  }),
  providerLinked: (brand) => ({
    subject: 'A way to sign in was added',
    body: `An account at another service can now sign in to your ${brand} account.`,
    action: REVIEW,
    note: 'If this was not you, unlink it and change your password.',
  }),
  providerUnlinked: (brand) => ({
    subject: 'A way to sign in was removed',
    body: `An account at another service can no longer sign in to your ${brand} account.`,
    action: REVIEW,
    note: TELL_US,
  }),
  wrongCodes: (brand) => ({
    subject: 'Someone may know your password',
    body: `Someone entered the right password for your ${brand} account, and then several wrong authenticator codes. They did not get in. If that was not you, choose a new password.`,
    action: 'Reset password',
    note: 'You can still get in: from a browser that you have used before, with a recovery code, or by this reset.',
  }),
  wrongCodesAtReset: (brand) => ({
    subject: 'Someone may be reading your mail',
    body: `Someone opened a link to reset the password of your ${brand} account, and entered several wrong authenticator codes. Nothing was changed.`,
    note: 'If this was not you, change the password of this mailbox.',
  }),
  invitation: (brand) => ({
    subject: 'You are invited to manage a company’s apps',
    body: `Someone has invited you to join their company in the App Console of ${brand}.`,
    action: 'See the invitation',
    note: 'The link works once, for 7 days. If you did not expect it, ignore it: nothing will change.',
  }),
  noticesOff: (brand) => ({
    subject: 'Your application’s notices are switched off',
    body: `${brand} has stopped sending notices to one of your company’s applications, because its endpoint ${WHY_OFF}`,
    action: 'See the deliveries',
    note: 'You get this because you are a member of that company in the App Console.',
  }),
  operatorsNoticesOff: (brand) => ({
    subject: 'A notice endpoint is switched off',
    body: `${brand} has stopped sending notices to one of your endpoints, because it ${WHY_OFF}`,
    action: 'See the deliveries',
    note: 'You get this because you are an admin.',
  }),
  reviewAsked: (brand) => ({
    subject: 'An app is waiting for review',
    body: `A developer has asked the admins of ${brand} to review an application.`,
    action: 'See what is waiting',
    note: 'You get this because you are an admin. On a busy day, not every request brings a mail.',
  }),
  reviewApproved: reviewDecided('approved'),
  reviewPartlyApproved: reviewDecided('partly approved'),
  reviewDeclined: reviewDecided('declined'),
  accountDeleted: (brand) => ({
    subject: 'Your account was deleted',
    body: `Your ${brand} account is gone, and its connected apps can no longer read your profile.`,
    note: TELL_US,
  }),
} satisfies Record<string, Writer>;

export const mail: Record<keyof typeof writers, Writer> = writers;
