import { MINUTE, SECOND } from '../../platform/clock.js';
import {
  MAX_EMAIL_LENGTH,
  MAX_NAME_LENGTH,
  MAX_PASSWORD_LENGTH,
  MAX_POSTAL_CODE_LENGTH,
} from '../../platform/limits.js';

export function counted(count: number, unit: string): string {
  return `${count.toLocaleString('en')} ${unit}${count === 1 ? '' : 's'}`;
}

export function duration(milliseconds: number): string {
  return milliseconds < MINUTE
    ? counted(Math.ceil(milliseconds / SECOND), 'second')
    : counted(Math.ceil(milliseconds / MINUTE), 'minute');
}

/** A format is slow to make, so it is made once, and only when it is needed. */
function dateFormat(options: Intl.DateTimeFormatOptions): (time: number) => string {
  let format: Intl.DateTimeFormat | undefined;
  return (time) => {
    format ??= new Intl.DateTimeFormat('en-GB', { ...options, timeZone: 'UTC' });
    return format.format(time);
  };
}

const dateAndTime = dateFormat({ dateStyle: 'medium', timeStyle: 'short' });

export const common = {
  testServer: 'This is a test server. Do not enter a real password.',
  pageTitle: (title: string, brand: string): string => `${title} · ${brand}`,
  titleWithError: (title: string): string => `Error: ${title}`,
  loginWith: (brand: string): string => `Login with ${brand}`,
  number: (count: number): string => count.toLocaleString('en'),
  shortDate: dateFormat({ day: 'numeric', month: 'short' }),
  date: dateFormat({ dateStyle: 'medium' }),
  time: (time: number): string => `${dateAndTime(time)} UTC`,
  sections: 'Sections',
  admin: 'Admin',
  signOut: 'Sign out',
  save: 'Save',
  none: 'None',
  copy: 'Copy',
  copied: 'Copied',
  cancel: 'Cancel',
  tryAgain: 'Try again',
  optional: '(optional)',
  opensNewTab: '(opens in a new tab)',
  dropped: 'Nothing was changed, because you had to sign in first. Please do it again.',
  checkFields: 'Nothing was saved yet. Check the marked fields.',
  slowed: (wait: number): string => `Too many attempts. Wait ${duration(wait)}, then try again.`,
};

export interface PasswordRules {
  passwordMinLength: number;
}

export const fields = {
  name: 'Name',
  email: 'Email address',
  password: 'Password',
  newPassword: 'New password',
  wrongPassword: 'That is not the right password. Try again.',
  postalCode: 'Postal code',
  show: 'Show',
  hide: 'Hide',
  passwordHint: (policy: PasswordRules): string =>
    `At least ${policy.passwordMinLength} characters. A few unrelated words work well.`,
  problems: {
    nameMissing: 'Enter your name.',
    nameTooLong: `Use at most ${MAX_NAME_LENGTH} characters.`,
    emailMissing: 'Enter your email address.',
    emailMalformed: 'Enter an address like name@example.com.',
    emailTooLong: `Use an address of at most ${MAX_EMAIL_LENGTH} characters.`,
    emailTaken: 'This address already has an account. Sign in with it, or use another.',
    postalCodeTooLong: `Use at most ${MAX_POSTAL_CODE_LENGTH} characters.`,
  },
  passwordProblems: (policy: PasswordRules): Record<`password${'TooShort' | 'TooLong' | 'Common'}`, string> => ({
    passwordTooShort: `This is too short. Use at least ${policy.passwordMinLength} characters.`,
    passwordTooLong: `This is too long. Use at most ${MAX_PASSWORD_LENGTH} characters.`,
    passwordCommon: 'This is too common or too easy to guess. Avoid repeats, keyboard runs, and your name or address.',
  }),
};
