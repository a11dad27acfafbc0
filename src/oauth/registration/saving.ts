// A client that registers itself gets a company, an application and a client like any other, and a row that bounds them.

import { inTransaction } from '../../access/deps.js';
import { ifAllowed, type Limit, networkOf } from '../../access/throttle.js';
import { newApplicationId } from '../../apps/applications.js';
import type { Logo } from '../../apps/logo.js';
import { isWithinHost, plainHostOf } from '../../apps/self-registration.js';
import { isWebUrl } from '../../apps/urls.js';
import { withVerificationCheck } from '../../apps/verification.js';
import { DAY, MINUTE, SECOND } from '../../platform/clock.js';
import { isOnThisMachine } from '../../platform/loopback.js';
import type { SelfRegistration } from '../../store/apps/applications.js';
import type { ClientDetails } from '../../store/apps/clients.js';
import type { Company } from '../../store/apps/companies.js';
import type { OAuthDeps } from '../deps.js';
import { OAuthError } from '../errors.js';
import { type Metadata, settingsOf } from './metadata.js';
import { isDisguised, passesFor } from './names.js';

const perNetwork: Limit = {
  name: 'self-registration',
  free: 120,
  firstWait: MINUTE,
  longestWait: MINUTE,
  window: MINUTE,
};
/** Of those that no user has allowed. The oldest make room, and in a crowd each network's first, so a flood displaces mostly itself. */
const unused = { life: DAY - 5 * MINUTE, perNetwork: 1000, crowd: 5000, perNetworkInCrowd: 20, inAll: 20_000 };
const EVICTED_AT_ONCE = 5;
const UNNAMED = 'Unnamed app';

export interface Registering {
  by: SelfRegistration;
  client: Omit<ClientDetails, 'settings'>;
  company: Company;
  metadata: Metadata;
  /** Left out, the present one stays. */
  logo?: Logo | 'remove';
  /** What else is kept with it. */
  details: object;
  address: string;
}

/** Counts a registration, a change of one, or a first fetch of a document. */
export async function requireTurn(deps: OAuthDeps, address: string): Promise<void> {
  const wait = await ifAllowed(deps, [{ limit: perNetwork, subject: networkOf(address) }]);
  if (wait > 0)
    throw new OAuthError(
      'too_many_requests',
      'Too many clients have registered from this address. Try again in a minute.',
      { retryAfterSeconds: Math.ceil(wait / SECOND) },
    );
}

export async function suspendedAmong({ store }: OAuthDeps, hosts: string[]): Promise<string | undefined> {
  const suspended = await store.registrations.suspendedHosts();
  return hosts.find((host) => suspended.some((each) => isWithinHost(host, each.host)));
}

/** Makes it, or changes the one that exists. Returns its application's id, unless that has gone meanwhile. */
export function saveRegistration(
  outer: OAuthDeps,
  registering: Registering,
  isNew: boolean,
): Promise<string | undefined> {
  const { by, company, metadata, logo, details, address } = registering;
  const hosts = [...new Set([company.name, ...(metadata.redirect_uris ?? []).flatMap(placesOf)])].filter(Boolean);
  return inTransaction(outer, async (deps) => {
    const { applications, clients, companies, registrations } = deps.store;
    await deps.store.lock('registrations');
    const suspended = await suspendedAmong(deps, hosts);
    if (suspended) throw new OAuthError('invalid_client_metadata', 'The operator has suspended one of its hosts.');
    const current = await clients.find(registering.client.id);
    if (current ? !current.settings.selfRegistered : !isNew) return undefined;

    const now = deps.clock.now();
    const networkHash = deps.keys.lookupHash('network', networkOf(address));
    if (!current) await makeRoom(deps, networkHash);
    const id = current?.application.id ?? newApplicationId(deps.idPrefix);
    // Only a document's host is known to be the client's own.
    const name = (await isFitName(deps, metadata.client_name, id))
      ? (metadata.client_name ?? '')
      : company.name || UNNAMED;
    const settings = settingsOf(metadata, by);
    await companies.save(company, now);
    const application = {
      id,
      companyId: company.id,
      name,
      description: '',
      privacyUrl: metadata.policy_uri ?? '',
      consentNote: '',
    };
    await withVerificationCheck(deps, id, async () => {
      const allowedScopes = (await applications.find(id))?.allowedScopes ?? [];
      await applications.save({ ...application, allowedScopes, selfRegistered: by }, now);
      await clients.save(id, { ...registering.client, settings }, now);
      if (logo) await applications.setLogo(id, logo === 'remove' ? undefined : logo);
    });
    await registrations.save({ applicationId: id, hosts, details }, { networkHash, expiresAt: now + unused.life });
    return id;
  });
}

/** Where a return URL leads: its host, unless that is this computer, and any scheme of an app's own. */
function placesOf(returnUrl: string): string[] {
  const url = new URL(returnUrl);
  return [isOnThisMachine(url.hostname) ? '' : plainHostOf(url).toLowerCase(), isWebUrl(returnUrl) ? '' : url.protocol];
}

async function isFitName(
  { store, accountPolicy }: OAuthDeps,
  name: string | undefined,
  applicationId: string,
): Promise<boolean> {
  if (!name || isDisguised(name)) return false;
  const others = (await store.applications.vouchedNames()).filter(({ id }) => id !== applicationId);
  return !passesFor(name, [accountPolicy.serviceName, ...others.map((other) => other.name)]);
}

export async function isCrowded({ store }: OAuthDeps, crowd: number = unused.crowd): Promise<boolean> {
  return (await store.registrations.unusedPast(crowd, 1)).length > 0;
}

async function makeRoom(deps: OAuthDeps, networkHash: string): Promise<void> {
  const { registrations } = deps.store;
  const isFull = await isCrowded(deps);
  const own = await registrations.unusedPast(
    (isFull ? unused.perNetworkInCrowd : unused.perNetwork) - 1,
    EVICTED_AT_ONCE,
    networkHash,
  );
  await registrations.remove(
    own.length > 0 || !isFull ? own : await registrations.unusedPast(unused.inAll - 1, EVICTED_AT_ONCE),
  );
}
