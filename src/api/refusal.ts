const statuses = {
  missing_token: 401,
  invalid_token: 401,
  invalid_dpop_proof: 401,
  insufficient_scope: 403,
  temporarily_unavailable: 503,
};

/** Its message is sent to the caller, so it never repeats anything from the request. */
export class Refusal extends Error {
  readonly code: keyof typeof statuses;

  constructor(code: keyof typeof statuses, message: string) {
    super(message);
    this.code = code;
  }

  get status(): number {
    return statuses[this.code];
  }
}

export const invalidToken = (why: string): Refusal => new Refusal('invalid_token', why);

export const unavailable = (why: string): Refusal =>
  new Refusal('temporarily_unavailable', `The token could not be checked. ${why}`);
