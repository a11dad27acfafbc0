// What an admin is shown of an application, and how a decision is held to that.
import { type Standing, standingOf } from '../../apps/review/requests.js';
import { identityOf } from '../../apps/verification.js';
import { sha256 } from '../../platform/crypto.js';
import type { User } from '../../store/accounts/users.js';
import type { Application } from '../../store/apps/applications.js';
import { markApplication } from '../apps.js';
import type { OperatorDeps } from '../deps.js';
import { changeApplication } from '../registry/locks.js';

export interface Dossier extends Standing {
  application: Application;
  members: User[];
  /** It changes with the name, the logo, the return hosts, the request, and the scopes that this names. */
  fingerprint: string;
}

export async function dossierOf(deps: OperatorDeps, application: Application): Promise<Dossier> {
  const standing = await standingOf(deps, application);
  const { review, scopes, returnHosts } = standing;
  const asked = scopes.filter(({ name }) => review?.asked.scopes.includes(name));
  return {
    ...standing,
    application,
    members: await deps.store.companies.members(application.companyId),
    fingerprint: sha256(JSON.stringify([identityOf(application, returnHosts), application.companyName, review, asked])),
  };
}

/** Runs `work` with the application locked, if it is still as it was when `shown`. Says whether it was. */
export function ifUnchanged(
  outer: OperatorDeps,
  application: Application,
  shown: string,
  work: (deps: OperatorDeps, dossier: Dossier) => Promise<void>,
): Promise<boolean> {
  return changeApplication(outer, application, async (deps, current) => {
    const dossier = await dossierOf(deps, current);
    if (dossier.fingerprint === shown) await work(deps, dossier);
    return dossier.fingerprint === shown;
  });
}

/** False, and nothing is marked, where the application is no longer what the admin was shown. */
export function vouchFor(
  outer: OperatorDeps,
  application: Application,
  mark: 'verified' | 'firstParty',
  shown: string,
): Promise<boolean> {
  return ifUnchanged(outer, application, shown, (deps) => markApplication(deps, application, { [mark]: true }));
}
