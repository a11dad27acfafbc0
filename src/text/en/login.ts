const sections: Record<string, string | undefined> = {
  admin: 'to open the admin pages',
  code: 'to connect a TV or other device',
  account: 'to open Your Account',
  ap: 'to go on',
  console: 'to open the App Console',
  again: 'again, to show that it is you',
};

export const signIn = {
  title: 'Sign in',
  submit: 'Sign in',
  continueTo: (app: string): string => `to continue to ${app}`,
  cancel: (app: string): string => `Cancel and return to ${app}`,
  sections,
  remember: 'Keep me signed in',
  rememberHint: 'For 14 days. Not on a shared device.',
  newHere: (brand: string): string => `New to ${brand}?`,
  pickUser: 'Pick a test user',
  forgot: 'Forgot your password?',
  createAccount: 'Create an account',
  incomplete: 'Enter your email address and your password.',
  refused: 'The email address or password is incorrect. Check both and try again.',
  disabled: 'This account has been disabled. Contact the people who run this service.',
};

export const signUp = {
  title: 'Create your account',
  submit: 'Create account',
  haveAccount: 'Already have an account?',
};

const USER_ID = 'An id that identifies you to this company only';

const scopes: Record<string, string | undefined> = {
  profile: 'Your name and email address',
  'profile:user_id': USER_ID,
  postal_code: 'Your postal code',
  email: 'Your email address',
  openid: USER_ID,
  offline_access: 'Staying connected while you are away',
};

export const consent = {
  title: (app: string): string => `${app} would like access`,
  titleForMore: (app: string): string => `${app} would like more access`,
  madeBy: (company: string): string => `An app by ${company}`,
  scopes,
  notGiven: 'None yet. If you add one, it will be shared.',
  returnsTo: (place: string): string => `You will return to ${place}.`,
  thisComputer: (host: string): string => `a program on this computer (${host})`,
  forApis: (names: string[]): string => `For use with ${new Intl.ListFormat('en').format(names)}`,
  verifiedBy: (brand: string): string => `Verified by ${brand}`,
  notVerified: 'This app is not verified.',
  anyName: 'Anyone can register an app under any name, so go on only if you began this yourself.',
  vouchedBy: (host: string): string => `Its details come from ${host}`,
  unvouched: 'No website vouches for it',
  returnsLocally: 'It returns to this computer, where any program could be the one asking.',
  withUsername: 'With your username.',
  withUsernameAndPicture: 'With your username and your picture.',
  saysApp: (app: string): string => `${app} says:`,
  assistants: {
    alexa: 'This links your account to Alexa.',
    googleHome: 'This links your account to Google. By going on, you authorize Google to control your devices.',
  },
  notAdmittedTitle: (app: string): string => `${app} is not open to this account`,
  notAdmittedLead:
    'It is only for some groups. Ask the people who run this service to add you, or use another account.',
  backTo: (app: string): string => `Back to ${app}`,
  appOnDevice: (id: string): string => `the app ${id} on this device`,
  privacy: (app: string): string => `Privacy notice of ${app}`,
  allow: 'Allow',
  signedInAs: (email: string): string => `Signed in as ${email}.`,
  signInAs: (email: string): string => `Sign in as ${email}`,
  switchAccount: 'Use another account',
  acknowledgeTitle: (app: string): string => `Continue to ${app}`,
  acknowledgeLead: 'You are signed in with this account.',
  continue: 'Continue',
};

export const popup = {
  title: (app: string): string => `Returning to ${app}`,
  postLead: 'If nothing happens, press Continue.',
  lead: 'If this window stays open, close it and start the login again from the app.',
};
