const UNTIL_REVIEWED = 'takes the mark off, until the operator has reviewed it again.';

/** What the App Console says of the operator's verification, scopes and rate. */
export const review = {
  isVerified: 'This application is verified.',
  losesMark: {
    details: `Saving another name or logo ${UNTIL_REVIEWED}`,
    client: `Adding or removing a host or an app that users return to ${UNTIL_REVIEWED} Another path at the same host does not.`,
    link: `A new link is a new place for users to return to, which ${UNTIL_REVIEWED}`,
    deletion: `Deleting this client changes where users return to, which ${UNTIL_REVIEWED}`,
  },
  rateInForce: (rate: string): string =>
    `The operator has set a rate for this application’s token and profile calls: ${rate} a minute. Further calls get 429, with Retry-After.`,
};
