import { DAY } from '../../platform/clock.js';
import type { Application } from '../../store/apps/applications.js';
import type { OperatorDeps } from '../deps.js';

export const OVERVIEW_DAYS = 30;
/** An import can add a million in one day, and counting them would take longer than a page may. */
export const MOST_NEW_USERS = 10_000;
const BUSIEST = 5;

export interface Overview {
  /** Oldest first, in UTC. */
  days: { date: string; signIns: number; newUsers: number }[];
  busiest: { application: Application; signIns: number }[];
  /** Mails that have been tried more than once. */
  stuckMails: number;
  backedUpAt: number | undefined;
}

export async function overviewOf({ store, clock, activity }: OperatorDeps): Promise<Overview> {
  await activity.flush();
  const firstDay = Math.floor(clock.now() / DAY) - OVERVIEW_DAYS + 1;
  const days = Array.from({ length: OVERVIEW_DAYS }, (_, index) => firstDay + index);
  const [signIns, busiest, newUsers, health] = await Promise.all([
    store.overview.signInsByDay(firstDay),
    store.overview.busiestApps(firstDay, BUSIEST),
    store.userSearch.countsWithin(
      days.map((day) => [day * DAY, (day + 1) * DAY]),
      MOST_NEW_USERS,
    ),
    store.overview.health(),
  ]);
  const applications = await Promise.all(busiest.map(({ applicationId }) => store.applications.find(applicationId)));
  return {
    days: days.map((day, index) => ({
      date: new Date(day * DAY).toISOString().slice(0, 10),
      signIns: signIns.get(day) ?? 0,
      newUsers: newUsers[index] ?? 0,
    })),
    busiest: applications.flatMap((application, index) =>
      application ? { application, signIns: busiest[index]?.total ?? 0 } : [],
    ),
    ...health,
  };
}
