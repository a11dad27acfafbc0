import { MAX_PASSKEYS } from '../../platform/limits.js';
import { counted } from './common.js';

export const factors = {
  needsVerifiedAddress: 'Confirm your email address first, under Profile.',

  passkeys: 'Passkeys',
  passkeysLead: 'Sign in with your fingerprint, face or screen lock, and no password.',
  usePasskey: 'Use a passkey',
  addPasskey: 'Add a passkey',
  createPasskey: 'Create passkey',
  passkeyName: 'Name',
  passkeyNameHint: 'So that you can tell it from others, such as “My phone”.',
  unnamedPasskey: 'Passkey',
  rename: 'Rename',
  passkeyDetail: (added: string, used: string | undefined): string =>
    `Added ${added}, ${used ? `last used ${used}` : 'not used yet'}`,
  withoutPasskeys: 'Passkeys need JavaScript, and a browser that supports them.',
  passkeyCancelled: 'No passkey was used. You can try again.',
  passkeyExists: 'This device already has a passkey for your account.',
  passkeyRefused: 'That passkey was not accepted. It may have been removed. Try again, or use your password.',
  notAdded: {
    refused: 'The passkey could not be checked. Try again.',
    tooMany: `You can have at most ${MAX_PASSKEYS} passkeys. Remove one first.`,
  },
  afterReset: 'These passkeys can still sign in. Remove any that you do not know.',
  reviewPasskeys: 'Review passkeys',

  authenticator: 'Authenticator app',
  authenticatorLead: 'Asks for a code from your phone when you sign in.',
  setUp: 'Set up',
  setUpTitle: 'Set up an authenticator app',
  setUpLead: 'Scan this with the app, then enter the code that it shows.',
  qrCode: 'QR code with the key below',
  byHand: 'Or type this key into the app:',
  turnOn: 'Turn on',
  turnOff: 'Turn off',
  isOn: 'It is on: you are asked for a code when you sign in.',
  manage: 'Manage',
  codesLeft: (count: number): string => `${counted(count, 'recovery code')} left`,
  newCodes: 'New recovery codes',
  recoveryTitle: 'Save your recovery codes',
  recoveryLead: 'Each works once, in place of a code from the app. They are not shown again.',
  saved: 'I have saved them',

  codeTitle: 'Enter your code',
  codeLead: 'Open your authenticator app to get it.',
  code: 'Authenticator code',
  codeHint:
    'Six digits, or one of your recovery codes. If you have lost both, contact the people who run this service.',
  otherWaysIn: 'If those were not yours, use a recovery code, or reset your password.',
  wrongCode: 'That code is wrong or was already used. Try the next one.',
};

export const logout = {
  title: (brand: string): string => `Sign out of ${brand}?`,
  othersStay: 'Other sites that you logged in to stay logged in.',
  stay: 'Stay signed in',
  done: 'You are signed out',
};
