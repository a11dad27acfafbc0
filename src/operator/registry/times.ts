import { boundsOf, timeNames } from '../../apps/token-rules.js';
import { formatDuration } from '../../platform/duration.js';
import type { TokenTimes } from '../../store/apps/clients.js';
import type { OperatorDeps } from '../deps.js';
import { BadFieldError } from '../refusals.js';

/** Holds each time that is given to the operator's bounds. */
export function checkTimes(deps: OperatorDeps, given: TokenTimes): void {
  for (const name of timeNames) {
    const { min, max } = boundsOf(deps, name);
    const seconds = given[name] ?? min;
    if (seconds < min || seconds > max)
      throw new BadFieldError(name, `Use ${formatDuration(min)} to ${formatDuration(max)}.`);
  }
}
