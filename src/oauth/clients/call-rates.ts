import { type Clock, MINUTE, SECOND } from '../../platform/clock.js';
import { OAuthError } from '../errors.js';

const MAX_TALLIES = 100_000;

export class RateExceededError extends OAuthError {
  constructor(
    readonly applicationId: string,
    rate: number,
    wait: number,
  ) {
    super('too_many_requests', `This application has used up its rate of token and profile calls: ${rate} a minute.`, {
      retryAfterSeconds: Math.ceil(wait / SECOND),
    });
  }
}

/** The calls of each application that has a rate, counted in memory, in minutes that begin with a call. */
export class CallRates {
  readonly #clock: Clock;
  /** In the order in which they end. */
  readonly #tallies: Map<string, { count: number; endsAt: number }> = new Map();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /**
   * Counts a call, or refuses it. It belongs after every check of the call, so that no stranger can use up a rate, and
   * before anything is spent, so that the same call can be made again.
   */
  admit({ applicationId, rate }: { applicationId: string; rate: number | null }): void {
    if (rate === null) return;
    const now = this.#clock.now();
    const tally = this.#tallies.get(applicationId);
    // One that ends more than a minute from now is from before the clock was set back.
    if (!tally || tally.endsAt <= now || tally.endsAt > now + MINUTE) this.#begin(applicationId, now);
    else if (tally.count < rate) tally.count += 1;
    else throw new RateExceededError(applicationId, rate, tally.endsAt - now);
  }

  #begin(applicationId: string, now: number): void {
    this.#tallies.delete(applicationId);
    for (const [oldest, { endsAt }] of this.#tallies) {
      if (this.#tallies.size < MAX_TALLIES && endsAt > now) break;
      this.#tallies.delete(oldest);
    }
    this.#tallies.set(applicationId, { count: 1, endsAt: now + MINUTE });
  }
}
