import { inTransaction } from '../../access/deps.js';
import type { Provider } from '../../accounts/deps.js';
import {
  allProviders,
  clashOf,
  providersOf,
  storedProvidersOf,
  storeProvider,
} from '../../accounts/outside/providers.js';
import { endSessionsFrom } from '../../accounts/sign-in/sessions.js';
import { randomId } from '../../platform/random.js';
import { checkPagesCaller } from '../admins.js';
import { auditOperator, type OperatorDeps } from '../deps.js';
import { BadFieldError, ConflictError, NotFoundError } from '../refusals.js';

/** The sign-in page has a button for each. */
const MAX_STORED_PROVIDERS = 25;

/** A provider as any door may show it: without its secret. */
export interface ListedProvider extends Omit<Provider, 'clientSecret' | 'ref'> {
  /** Then only the seed can change it. */
  seeded: boolean;
}

/** The seed's keys, with values that are yet to be checked. In a change, undefined keeps a value and null clears it. */
export type ProviderFields = Partial<Record<keyof Omit<Provider, 'ref'>, unknown>>;

function listed({ id, name, issuer, clientId, scopes, accountIdClaim, claims, ref }: Provider): ListedProvider {
  return { id, name, issuer, clientId, scopes, accountIdClaim, claims, seeded: ref === undefined };
}

/** In the order of their buttons. */
export async function listProviders(deps: OperatorDeps): Promise<ListedProvider[]> {
  return (await allProviders(deps)).map(listed);
}

async function requireWhole(deps: OperatorDeps, id: string): Promise<Provider> {
  const provider = (await allProviders(deps)).find((each) => each.id.toLowerCase() === id.trim().toLowerCase());
  if (!provider) throw new NotFoundError(`No provider has the id "${id}".`);
  return provider;
}

export async function requireProvider(deps: OperatorDeps, id: string): Promise<ListedProvider> {
  return listed(await requireWhole(deps, id));
}

async function requireStored(deps: OperatorDeps, id: string): Promise<Provider> {
  const provider = await requireWhole(deps, id);
  if (provider.ref === undefined)
    throw new ConflictError(`The provider "${provider.id}" comes from the seed. Change it there, and restart Foyer.`);
  return provider;
}

export async function requireChangeable(deps: OperatorDeps, id: string): Promise<ListedProvider> {
  return listed(await requireStored(deps, id));
}

type Check = (given: ProviderFields) => Provider;

/** One change at a time. The schema is loaded only now, and before the lock is taken. */
async function changing<Result>(
  outer: OperatorDeps,
  work: (deps: OperatorDeps, check: Check) => Promise<Result>,
): Promise<Result> {
  const { provider: schema } = await import('../seed/schema/provider.js');
  const check: Check = (given) => {
    const { data, error } = schema.safeParse(given);
    if (data) return data;
    throw new BadFieldError(String(error.issues[0]?.path[0] ?? 'provider'), error.issues[0]?.message ?? '');
  };
  return inTransaction(outer, async (deps) => {
    await checkPagesCaller(deps);
    await deps.store.lock('providers');
    return work(deps, check);
  });
}

function refuseClash(provider: Provider, others: Provider[]): void {
  for (const other of others) {
    const field = clashOf(provider, other);
    if (field) throw new ConflictError(`The provider "${other.id}" has this ${field} already. Each needs its own.`);
  }
}

export function addProvider(outer: OperatorDeps, given: ProviderFields): Promise<ListedProvider> {
  return changing(outer, async (deps, check) => {
    const provider = { ...check(given), ref: randomId() };
    const stored = await storedProvidersOf(deps);
    refuseClash(provider, [...deps.providers, ...stored]);
    if (stored.length >= MAX_STORED_PROVIDERS)
      throw new ConflictError(`There are ${MAX_STORED_PROVIDERS} providers, which is the most. Remove one first.`);
    // One that left the seed has left its sessions' rows behind, and they must not come back to life.
    await endSessionsFrom(deps, provider.issuer);
    await storeProvider(deps, provider);
    await auditOperator(deps, `providers add ${provider.id} ${provider.issuer}`);
    return listed(provider);
  });
}

async function changed(deps: OperatorDeps, check: Check, current: Provider, given: ProviderFields): Promise<Provider> {
  const { ref, ...fields } = current;
  const changes = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const next = check({ ...fields, ...changes });
  if (next.id !== current.id)
    throw new BadFieldError('id', 'It cannot change, since it is in the callback URL. Add another provider.');
  if (next.issuer === current.issuer) return { ...next, ref };
  // Or whoever may change a provider could have its secret sent to a server of their own.
  if (given.clientSecret === undefined)
    throw new BadFieldError('clientSecret', 'Give it again with a new issuer. The stored one is sent to no other.');
  refuseClash(next, [...deps.providers, ...(await storedProvidersOf(deps)).filter(({ id }) => id !== current.id)]);
  return { ...next, ref: randomId() };
}

/** A new issuer ends the old one's sessions, and the sign-ins under way. */
export function updateProvider(outer: OperatorDeps, id: string, given: ProviderFields): Promise<ListedProvider> {
  return changing(outer, async (deps, check) => {
    const current = await requireStored(deps, id);
    const next = await changed(deps, check, current, given);
    if (next.issuer !== current.issuer) for (const { issuer } of [current, next]) await endSessionsFrom(deps, issuer);
    await storeProvider(deps, next);
    await auditOperator(deps, `providers update ${next.id} ${next.issuer}`);
    return listed(next);
  });
}

export async function checkRemovable(deps: OperatorDeps, id: string): Promise<void> {
  const offered = await providersOf(deps);
  if (!deps.accountPolicy.passwordLogin && offered.length === 1 && offered[0]?.id === id)
    throw new ConflictError(
      'This provider is the only way to sign in. Add another first, or start Foyer with "--password-login on".',
    );
}

/** Ends its sessions, and the sign-ins under way. Accounts keep their links to its issuer. */
export function removeProvider(outer: OperatorDeps, id: string): Promise<void> {
  return changing(outer, async (deps) => {
    const provider = await requireStored(deps, id);
    await checkRemovable(deps, provider.id);
    await deps.store.providers.remove(provider.id);
    await endSessionsFrom(deps, provider.issuer);
    await auditOperator(deps, `providers remove ${provider.id}`);
  });
}
