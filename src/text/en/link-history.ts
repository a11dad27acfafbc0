/** What the App Console says of where logins stop, and of one user's link. */
export const funnel = {
  title: 'Where logins stop',
  lead: (days: number): string => `How far each client’s logins got in the last ${days} days.`,
  noClients: 'Add a client, and its logins are counted here.',
  noLogins: 'No login has begun in this time.',
  steps: { asked: 'Asked', signedIn: 'Signed in', allowed: 'Allowed', exchanged: 'Exchanged', used: 'First used' },
  share: (percent: number): string => `${percent}%`,
  shareOf: 'of the step before',
  never: {
    asked: 'Requests are refused before a login begins.',
    signedIn: 'Logins begin, but nobody signs in.',
    allowed: 'Users sign in, but nobody allows the app.',
    exchanged: 'Codes are issued but never exchanged.',
    used: 'Tokens are issued but never used here.',
  },
  often: {
    signedIn: 'Many logins end before anyone signs in.',
    allowed: 'Many users sign in, and then do not allow the app.',
    exchanged: 'Some codes are issued but never exchanged.',
    used: 'Many tokens are issued but never used here.',
  },
  likelyCause: 'Likely cause:',
  inBrowsers: {
    asked: 'The request does not match the client’s settings.',
    signedIn:
      'Users have no account, or do not expect a sign-in there. Crawlers that follow your login link count here too, and so does prompt=none with nobody signed in.',
    allowed:
      'The consent page asks for more than users expect, or they are outside the app’s groups. Ask for fewer scopes, or make some optional.',
    exchanged:
      'Your return URL fails before it calls the token endpoint, often over a lost state or cookie. Or your server cannot reach that endpoint.',
    used: 'The app does not send its access token here. That is fine if it reads only the ID token, refreshes first, or calls an API that checks JWTs by itself.',
  },
  onDevices: {
    signedIn:
      'Nobody types the code. Show the address and the code clearly, and ask for a code only when the user wants to log in.',
    exchanged: 'The device stops polling before the user has finished. Keep polling until the code expires.',
  },
  lastRefusal: (route: string, error: string, time: string): string =>
    `${route} was refused with ${error}, last on ${time}.`,
  seeFailures: 'See the failed requests',
};

export const linkHistory = {
  tab: 'Links',
  title: 'Why did a link break?',
  lead: (days: number): string =>
    `See when a user connected this app, last used it, and what ended that. Endings are kept for ${days} days.`,
  userId: 'User id',
  userIdHint: 'The user_id of the profile, or the sub of an ID token.',
  lookUp: 'Look up',
  malformed: (example: string): string =>
    `Enter the whole id that your app got, like ${example}. An address or a name will not do.`,
  none: (days: number): string => `This id has no link with this app, and none has ended in the last ${days} days.`,
  notYetSearchable: 'Links from before this service’s upgrade are still being indexed. Try again in a few minutes.',
  latest: 'Latest link',
  earlier: 'Earlier link',
  states: { connected: 'Connected', paused: 'Refused for now', ended: 'Ended' },
  made: 'Made',
  lastUsed: 'Last used',
  noUse: 'No use recorded',
  ended: 'Ended',
  since: 'Since',
  why: 'Why',
  scopes: 'Allowed scopes',
  events: 'What ended within this link',
  causes: {
    removed: { title: 'Removed by the user', advice: 'They have to log in, and allow the app again.' },
    deleted: { title: 'The account was deleted', advice: 'This id will not come back. Erase what you keep under it.' },
    disabled: { title: 'The account is disabled', advice: 'Only the operator can enable it again.' },
    revoked: { title: 'Revoked', advice: 'This service ended the access. Ask the user to log in again.' },
    withdrawn: { title: 'The user withdrew a scope', advice: 'Tokens go on working with their other scopes.' },
    loggedOut: {
      title: 'A login was revoked by the app',
      advice: 'One of its tokens was sent to the revocation or logout endpoint.',
    },
    reused: {
      title: 'A login was ended by reuse of a refresh token',
      advice: 'Store each new refresh token. If two servers may refresh at once, give the client a grace time.',
    },
    replayed: {
      title: 'A login was ended by reuse of its code',
      advice: 'Exchange a code once, and redirect away from the return URL.',
    },
    idle: {
      title: 'A refresh was refused: idle too long',
      advice: 'Refresh more often, or lengthen the client’s idle life.',
    },
    tooOld: {
      title: 'A refresh was refused: the login reached its total life',
      advice: 'The user has to log in again.',
    },
  },
};
