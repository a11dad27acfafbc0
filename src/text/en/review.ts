import { MAX_REVIEW_TEXT_LENGTH } from '../../platform/limits.js';

const UNTIL_REVIEWED = 'takes the mark off, until the operator has reviewed it again.';

/** What the App Console says of the operator's verification, scopes and rate. */
export const review = {
  verification: 'Verification',
  verified: 'Verified',
  notVerified: 'Not verified',
  verifiedLead: `Users see a mark on the consent page. A change of name, logo or return hosts ${UNTIL_REVIEWED}`,
  notVerifiedLead:
    'Once the operator has checked its name, logo and return hosts, users see a mark on the consent page.',
  usersAreWarned: 'Until then, the consent page warns them that it is not verified.',
  markTakenOff:
    'The mark has since been taken off: by the operator, or by a change of name, company name, logo or return hosts.',
  returnHosts: 'Return hosts',

  scopes: 'The operator’s scopes',
  scopesLead: (builtIn: string[]): string =>
    `Every application has ${new Intl.ListFormat('en').format(builtIn)}. These need the operator’s approval.`,
  noScopes: 'The operator has defined no scopes of their own.',
  allowed: 'Allowed',
  askedFor: 'Asked for',
  subjects: { user: 'A user grants it.', client: 'A client holds it by itself, with no user.' },

  request: 'Latest request',
  outcomes: { waiting: 'Waiting', approved: 'Approved', partlyApproved: 'Partly approved', declined: 'Declined' },
  waitingLead: 'The operator has it. Your company’s members get a mail when it is decided.',
  status: 'Status',
  askedAt: 'Asked',
  decidedAt: 'Decided',
  notGranted: 'Not approved',
  granted: 'Approved',
  reason: 'Reason',
  message: 'The reviewer’s message',
  earlierMessage: 'The last reviewer’s message',
  withdraw: 'Withdraw the request',

  ask: 'Ask for a review',
  change: 'Change the request',
  wishes: 'What do you ask for?',
  verificationHint: 'For its name, logo and return hosts.',
  reasonHint: 'Say what the application does, and what it needs each scope for.',
  send: 'Send the request',
  problems: {
    nothingChosen: 'Tick at least one.',
    missing: 'Fill this in.',
    tooLong: `Use at most ${MAX_REVIEW_TEXT_LENGTH.toLocaleString('en')} characters.`,
  },

  isVerified: 'This application is verified.',
  hasVerified: 'This company has a verified application.',
  losesMark: {
    details: `Saving another name or logo ${UNTIL_REVIEWED}`,
    client: `Adding or removing a host or an app that users return to ${UNTIL_REVIEWED} Another path at the same host does not.`,
    company: `Renaming the company ${UNTIL_REVIEWED}`,
    link: `A new link is a new place for users to return to, which ${UNTIL_REVIEWED}`,
    deletion: `Deleting this client changes where users return to, which ${UNTIL_REVIEWED}`,
  },
  rateInForce: (rate: string): string =>
    `The operator has set a rate for this application’s token and profile calls: ${rate} a minute. Further calls get 429, with Retry-After.`,
};

export const reviewDone = {
  reviewAsked: 'Your request is sent.',
  reviewWithdrawn: 'Your request is withdrawn.',
};
