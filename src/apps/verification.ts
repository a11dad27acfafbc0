// The operator vouches for a name and a logo at some hosts, and for no others.
import { inTransaction } from '../access/deps.js';
import { isOnThisMachine } from '../platform/loopback.js';
import type { Application } from '../store/apps/applications.js';
import type { Client, ClientSettings } from '../store/apps/clients.js';
import type { Store } from '../store/store.js';
import { assistantAt } from './assistants.js';
import { isBrowserApp, kindOf, logoutUrlsOf, originsOf, returnUrlsOf } from './client-kinds.js';
import { plainHostOf } from './self-registration.js';
import { isWebUrl } from './urls.js';

/** Every place that these clients can send a user back to, each once, in order. */
export function returnHostsOf(clients: { settings: ClientSettings }[]): string[] {
  const urls = clients.flatMap(({ settings }) => [
    ...returnUrlsOf(settings),
    ...originsOf(settings),
    ...logoutUrlsOf(settings),
  ]);
  return [...new Set(urls.map(returnHostOf))].sort();
}

/** Whether it returns somewhere that none of the application's other clients does. */
export function hasOwnHost({ ref }: Client, all: Client[]): boolean {
  return returnHostsOf(all.filter((other) => other.ref !== ref)).length < returnHostsOf(all).length;
}

function returnHostOf(returnUrl: string): string {
  const url = URL.parse(returnUrl);
  // All of an assistant's skills share its hosts, so there the path says who gets the answer.
  if (!url || assistantAt(returnUrl)) return returnUrl;
  if (!isWebUrl(returnUrl)) return url.host ? `${url.protocol}//${url.host}` : url.protocol;
  return isOnThisMachine(url.hostname) ? 'localhost' : plainHostOf(url);
}

/** Whether the answer goes to a port or a scheme of the user's own device. */
export function returnsLocally(returnUrl: string): boolean {
  return !isWebUrl(returnUrl) || isOnThisMachine(new URL(returnUrl).hostname);
}

/** RFC 8252 §8.6: any program there can pose as a client, unless the answer is of no use without the client's secret. */
export function isOpenToImpostors(settings: ClientSettings, returnUrl: string): boolean {
  const needsSecret = kindOf(settings).keepsSecret && !isBrowserApp(settings) && originsOf(settings).length === 0;
  return returnsLocally(returnUrl) && !needsSecret;
}

/** What a verified mark stands for, as text to compare. */
export function identityOf({ name, companyName, logo }: Application, returnHosts: string[]): string {
  return JSON.stringify([name, companyName, logo?.version, returnHosts]);
}

/**
 * Runs `work` in a transaction, or in the one that is open, and takes the verified mark off if that changed the
 * application's name, logo or return hosts. Whoever means to verify the result does so afterwards.
 */
export function withVerificationCheck<Deps extends { store: Store }, Result>(
  outer: Deps,
  applicationId: string,
  work: (deps: Deps) => Promise<Result>,
): Promise<Result> {
  return inTransaction(outer, async (deps) => {
    // Or a review could be approved between this look and the change.
    await deps.store.applications.lock(applicationId);
    const before = await verifiedIdentityOf(deps.store, applicationId);
    const result = await work(deps);
    if (before !== undefined && before !== (await verifiedIdentityOf(deps.store, applicationId)))
      await deps.store.applications.mark(applicationId, { verified: false });
    return result;
  });
}

async function verifiedIdentityOf({ applications, clients }: Store, id: string): Promise<string | undefined> {
  const application = await applications.find(id);
  return application?.verified ? identityOf(application, returnHostsOf(await clients.allOf(id))) : undefined;
}
