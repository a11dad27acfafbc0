import { mayUseGrant } from '../../apps/client-kinds.js';
import { DAY } from '../../platform/clock.js';
import { type FailedRequest, type FunnelStep, funnelMetricOf, funnelSteps } from '../../store/access/activity.js';
import type { Client } from '../../store/apps/clients.js';
import type { OAuthDeps } from '../deps.js';

export { type FunnelStep, funnelSteps };

type Counts = Record<FunnelStep, number>;

export interface Drop {
  /** The step that too few logins reach. */
  step: FunnelStep;
  /** Whether none does. */
  isTotal: boolean;
  /** The newest refusal on the way to that step. */
  failure: FailedRequest | undefined;
}

export interface ClientFunnel {
  client: Client;
  counts: Counts;
  drop: Drop | undefined;
}

/** The share of the step before that should arrive. People give up on pages, but a program has no reason to. */
const usualShares: Omit<Counts, 'asked'> = { signedIn: 0.5, allowed: 0.6, exchanged: 0.9, used: 0.5 };
/** Fewer say nothing, unless they are all that there were. */
const FEWEST_LOST = 3;

/** One for each client that can log a user in, over the last `days`. */
export async function funnelsOf(deps: OAuthDeps, applicationId: string, days: number): Promise<ClientFunnel[]> {
  const totals = await deps.activity.funnelTotals(applicationId, days);
  const failures = (await deps.activity.failures(applicationId)).filter(({ at }) => at > deps.clock.now() - days * DAY);
  return (await deps.store.clients.allOf(applicationId))
    .filter(({ settings }) => mayUseGrant(settings, 'code') || mayUseGrant(settings, 'device'))
    .map((client) => {
      const counts = Object.fromEntries(
        funnelSteps.map((step) => [step, totals.get(funnelMetricOf(client.ref, step)) ?? 0]),
      ) as Counts;
      return {
        client,
        counts,
        drop: dropOf(
          counts,
          failures.filter(({ blocked }) => blocked?.clientRef === client.ref),
        ),
      };
    });
}

/** Where the smallest share arrives. Many apps have no use for an access token, so that step is blamed last. */
export function dropOf(counts: Counts, failures: FailedRequest[]): Drop | undefined {
  const at = (step: FunnelStep): Drop => ({
    step,
    isTotal: counts[step] === 0,
    failure: failures.find(({ blocked }) => blocked?.step === step),
  });
  if (funnelSteps.every((step) => counts[step] === 0)) return at('asked').failure && at('asked');
  const [worst] = funnelSteps
    .flatMap((step, index) => {
      const before = funnelSteps[index - 1];
      if (step === 'asked' || !before || counts[before] === 0) return [];
      const share = counts[step] / counts[before];
      const isTelling = share === 0 || counts[before] - counts[step] >= FEWEST_LOST;
      return isTelling && share < usualShares[step] ? { step, rank: step === 'used' ? 1 : share } : [];
    })
    .sort((one, other) => one.rank - other.rank);
  return worst && at(worst.step);
}
