export interface Problem {
  title: string;
  advice: string;
}

const START_AGAIN = 'Nothing was shared. Try again from here, or from the app’s login button.';

/** Signing in at the operator's own site, or at a provider. `place` is the brand, or the provider's name. */
export const outside = {
  continueWith: (provider: string): string => `Continue with ${provider}`,
  goHome: 'Go to the start page',
  linkLead: 'This link signs you in once, without a password.',
  problems: {
    expired: (_place: string): Problem => ({
      title: 'This sign-in has expired',
      advice: `A sign-in has to be finished within 30 minutes. ${START_AGAIN}`,
    }),
    used: (_place: string): Problem => ({
      title: 'This sign-in was already used',
      advice: 'Its link works once. If you are not in yet, try again.',
    }),
    otherBrowser: (_place: string): Problem => ({
      title: 'This sign-in began in another browser',
      advice:
        'The cookie from its start is missing. Finish it in the browser where you began, or allow cookies for this site and try again here. If someone sent you this link, close it.',
    }),
    changed: (_place: string): Problem => ({
      title: 'Your account has just changed',
      advice: `It was signed out or removed while you were signing in. ${START_AGAIN}`,
    }),
    disabled: (_place: string): Problem => ({
      title: 'This account has been disabled',
      advice: 'Contact the people who run this service, or use another account.',
    }),
    rejected: (place: string): Problem => ({
      title: 'You were not signed in',
      advice: `The sign-in at ${place} was cancelled or refused.`,
    }),
    tooOld: (place: string): Problem => ({
      title: 'This needs a fresh sign-in',
      advice: `${place} did not ask you to sign in again. Sign out there, then try again.`,
    }),
    signUpClosed: (place: string): Problem => ({
      title: 'New accounts cannot be made here',
      advice: `No account here is linked to the one that you used at ${place}. Ask the people who run this service for one.`,
    }),
    accountTaken: (place: string): Problem => ({
      title: 'Your account is linked to another',
      advice: `It opens with another account at ${place}. Use that one, or contact the people who run this service.`,
    }),
    providerDown: (place: string): Problem => ({
      title: `${place} cannot be reached`,
      advice: 'Nothing was shared. Wait a moment and try again.',
    }),
    providerRefused: (place: string): Problem => ({
      title: `Signing in with ${place} did not work`,
      advice: 'Try again. If it keeps happening, pass the request id below to the people who run this service.',
    }),
    providerCancelled: (place: string): Problem => ({
      title: 'You were not signed in',
      advice: `The sign-in at ${place} was cancelled or refused.`,
    }),
  },
  providers: 'Linked accounts',
  providersLead: 'Sign in with an account at another service.',
  linkedSince: (date: string): string => `Linked ${date}`,
  notLinked: 'Not linked',
  link: 'Link',
  unlink: 'Unlink',
  lastWayIn: 'This is your only way to sign in, so it cannot be unlinked.',
  fixed: 'Linked for good by the people who run this service.',
  taken: (provider: string): string =>
    `That ${provider} account already opens another account here, so nothing was linked.`,
  afterReset: 'These linked accounts can still sign in. Unlink any that you do not know.',
  review: 'Review linked accounts',
};
