/** What the App Console says of the operator's verification, scopes and rate. */
export const review = {
  rateInForce: (rate: string): string =>
    `The operator has set a rate for this application’s token and profile calls: ${rate} a minute. Further calls get 429, with Retry-After.`,
};
