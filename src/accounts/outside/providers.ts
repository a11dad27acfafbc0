// The stored providers are read at each use and never cached, so a change counts at once on every node.
import { AccessEndedError } from '../../access/generation.js';
import type { AccountDeps, Provider } from '../deps.js';

export async function storedProvidersOf({ store, keys }: AccountDeps): Promise<Provider[]> {
  return (await store.providers.all()).map(({ id, sealed }) => JSON.parse(keys.unseal(`provider ${id}`, sealed)));
}

export function storeProvider({ store, keys, clock }: AccountDeps, provider: Provider): Promise<void> {
  const { id } = provider;
  return store.providers.save({ id, sealed: keys.seal(`provider ${id}`, JSON.stringify(provider)) }, clock.now());
}

/** No two may share an id, which is in the callback URL, or an issuer, by which accounts and sessions know theirs. */
export function clashOf(one: Provider, other: Provider): 'id' | 'issuer' | undefined {
  if (one.id.toLowerCase() === other.id.toLowerCase()) return 'id';
  return one.issuer === other.issuer ? 'issuer' : undefined;
}

export function isHiddenBySeed({ providers }: AccountDeps, stored: Provider): boolean {
  return providers.some((seeded) => clashOf(seeded, stored));
}

/** The seed's, then the stored ones. */
export async function allProviders(deps: AccountDeps): Promise<Provider[]> {
  return [...deps.providers, ...(await storedProvidersOf(deps)).filter((stored) => !isHiddenBySeed(deps, stored))];
}

/** Those that people can sign in at. */
export async function providersOf(deps: AccountDeps): Promise<Provider[]> {
  return deps.accountPolicy.loginUrl ? [] : allProviders(deps);
}

export async function findProvider(deps: AccountDeps, id: string): Promise<Provider | undefined> {
  return (await providersOf(deps)).find((provider) => provider.id === id);
}

/** For a step of a sign-in that began at a provider, which may have been removed or changed since. */
export async function checkStillOffered(
  deps: AccountDeps,
  began: Partial<Pick<Provider, 'issuer' | 'ref'>>,
): Promise<void> {
  if (!(await providersOf(deps)).some(({ issuer, ref }) => issuer === began.issuer && ref === began.ref))
    throw new AccessEndedError();
}

export function callbackUrlOf(publicUrl: string, { id }: Pick<Provider, 'id'>): string {
  return `${publicUrl}/ap/providers/${id}/callback`;
}
