import { SECOND, toSeconds } from '../../platform/clock.js';
import { KEY_SPREAD_TIME } from '../../platform/keyring.js';
import { type Check, type Finding, failed, problemsOr, skipped, warning } from './check.js';
import { ifAvailable } from './evidence.js';
import type { Probe } from './sighting.js';

/** One step of an authenticator's codes. */
const MAX_DIFFERENCE = 30 * SECOND;
const REMEDY = 'Keep every machine in step by NTP, as with "timedatectl set-ntp true".';

export const clockCheck: Check = {
  name: 'clock',
  needs: [],
  async run(evidence) {
    const probe = await ifAvailable(evidence.probe());
    const postgres = await ifAvailable(evidence.postgres());
    const database = await ifAvailable(evidence.database());
    const others = Object.entries({
      'the server': probe && aheadBy(probe.sighting.now, probe),
      // The header leaves out parts of a second.
      "the public URL's Date header": probe && aheadBy(Date.parse(probe.answer.headers.date ?? '') + SECOND / 2, probe),
      PostgreSQL: postgres?.clockAhead,
    }).filter((other): other is [string, number] => Number.isFinite(other[1]));
    const newest = Math.max(database?.lastEventAt ?? 0, ...(database?.keys ?? []).map(({ createdAt }) => createdAt));
    const isInFuture = newest > Date.now() + MAX_DIFFERENCE;
    if (others.length === 0 && !isInFuture) return [skipped('No other clock could be asked.')];
    return problemsOr(`It agrees with ${others.map(([name]) => name).join(' and ')}. No time server was asked.`, [
      ...others.map(([name, ahead]) => difference(name, ahead)),
      isInFuture &&
        failed(`The database was written at ${new Date(newest).toISOString()}, which is still to come. ${REMEDY}`),
    ]);
  },
};

/** Any time between the request and its answer is right, however long that took. */
function aheadBy(time: number, { sentAt, answeredAt }: Probe): number {
  return time - Math.min(Math.max(time, sentAt), answeredAt);
}

function difference(name: string, ahead: number): Finding | false {
  const size = Math.abs(ahead);
  const message = `The time of ${name} is ${toSeconds(size)} s ${ahead > 0 ? 'ahead of' : 'behind'} this machine's. ${REMEDY}`;
  return size > KEY_SPREAD_TIME && (size > MAX_DIFFERENCE ? failed : warning)(message);
}
