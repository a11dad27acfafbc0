import { DAY } from '../platform/clock.js';
import { sameMac } from '../platform/crypto.js';
import type { Keyring } from '../platform/keyring.js';
import { MAX_CLIENTS_PER_APP, MAX_DOCUMENT_URL_LENGTH } from '../platform/limits.js';
import { randomId, randomSecret } from '../platform/random.js';
import { hasControlCharacter } from '../platform/typed-text.js';
import type { Application } from '../store/apps/applications.js';
import type { CallingClient, Client, ClientDetails, ClientSettings, OldSecret } from '../store/apps/clients.js';
import { kindOf } from './client-kinds.js';
import { asMember, auditDeveloper, type Developer } from './companies/members.js';
import type { AppDeps } from './deps.js';
import { withVerificationCheck } from './verification.js';

export const MAX_CLIENT_ID_BYTES = 100;
export const MAX_CLIENT_SECRET_BYTES = 128;
export const MAX_OLD_SECRET_DAYS = 7;

/** Text that fails this is not looked up: PostgreSQL would refuse some of it. */
export function mayBeClientId(text: string): boolean {
  return text.length <= MAX_DOCUMENT_URL_LENGTH && !hasControlCharacter(text);
}

/** Takes any text that a caller sent. */
export async function findClient({ store }: Pick<AppDeps, 'store'>, id: string): Promise<Client | undefined> {
  return mayBeClientId(id) ? store.clients.find(id) : undefined;
}

/** Oldest first. */
export function clientsOf({ store }: AppDeps, application: Application): Promise<Client[]> {
  return store.clients.allOf(application.id);
}

/** Undefined for another application's, as for one that does not exist. */
export async function findClientIn(
  { store }: AppDeps,
  application: Application,
  ref: string,
): Promise<Client | undefined> {
  const client = await store.clients.findByRef(ref);
  return client?.application.id === application.id ? client : undefined;
}

export function newClientId(idPrefix: string): string {
  return `${idPrefix}.application-oa2-client.${randomId()}`;
}

/** Returns its ref, or undefined when the application has too many clients. */
export function createClient(
  outer: AppDeps,
  by: Developer,
  application: Application,
  settings: ClientSettings,
): Promise<string | undefined> {
  const ref = randomId();
  const id = newClientId(outer.idPrefix);
  const sealedSecret = kindOf(settings).keepsSecret ? sealClientSecret(outer.keys, ref, randomSecret()) : null;
  return asMember(outer, by, application.companyId, async (deps) => {
    const { clients } = deps.store;
    if ((await clients.allOf(application.id)).length >= MAX_CLIENTS_PER_APP) return undefined;
    await withVerificationCheck(deps, application.id, () =>
      clients.save(application.id, { id, ref, settings, sealedSecret }, deps.clock.now()),
    );
    await auditDeveloper(deps, by, 'client-saved', application.id);
    return ref;
  });
}

export function updateClient(outer: AppDeps, by: Developer, client: Client, settings: ClientSettings): Promise<void> {
  return asMember(outer, by, client.application.companyId, async (deps) => {
    await withVerificationCheck(deps, client.application.id, ({ store }) =>
      store.clients.updateSettings(client.ref, settings),
    );
    await auditDeveloper(deps, by, 'client-saved', client.id);
  });
}

export function deleteClient(outer: AppDeps, by: Developer, client: Client): Promise<void> {
  return asMember(outer, by, client.application.companyId, async (deps) => {
    await withVerificationCheck(deps, client.application.id, ({ store }) => store.clients.remove(client.ref));
    await auditDeveloper(deps, by, 'client-deleted', client.id);
  });
}

/** The secret encrypted, for the console to show, and after a dot its keyed hash, which is far quicker to check. */
export function sealClientSecret(keys: Keyring, clientRef: string, secret: string): string {
  return `${keys.seal(`client ${clientRef}`, secret)}.${keys.lookupHash(`client ${clientRef}`, secret)}`;
}

export function clientSecretOf(
  keys: Keyring,
  { ref, sealedSecret }: Pick<ClientDetails, 'ref' | 'sealedSecret'>,
): string | undefined {
  return sealedSecret === null
    ? undefined
    : keys.unseal(`client ${ref}`, sealedSecret.slice(0, sealedSecret.indexOf('.')));
}

export function liveOldSecret(deps: AppDeps, { oldSecret }: CallingClient): OldSecret | undefined {
  return oldSecret && oldSecret.expiresAt > deps.clock.now() ? oldSecret : undefined;
}

export function isClientSecret(deps: AppDeps, client: CallingClient, presented: string): boolean {
  const hash = deps.keys.lookupHash(`client ${client.ref}`, presented);
  const matches = (sealed: string | null | undefined): boolean =>
    sameMac(sealed?.slice(sealed.indexOf('.') + 1) ?? '', hash);
  if (matches(client.sealedSecret)) return true;
  if (!matches(liveOldSecret(deps, client)?.sealed)) return false;
  deps.activity.noteOldSecretUse(client.ref);
  return true;
}

/** The present secret goes on working for `days`, so that servers can change over one by one. */
export async function rotateSecret(outer: AppDeps, by: Developer, client: Client, days: number): Promise<void> {
  const { ref, sealedSecret } = client;
  if (sealedSecret === null) return;
  // Written first, so that a use of the secret before this one is not put down to the one now retired.
  await outer.activity.flushOldSecretUses();
  await asMember(outer, by, client.application.companyId, async (deps) => {
    const oldUntil = days > 0 ? deps.clock.now() + Math.min(days, MAX_OLD_SECRET_DAYS) * DAY : undefined;
    await deps.store.clients.rotateSecret(
      ref,
      sealedSecret,
      sealClientSecret(deps.keys, ref, randomSecret()),
      oldUntil,
    );
    await auditDeveloper(deps, by, 'secret-rotated', client.id);
  });
}

export function endOldSecret(outer: AppDeps, by: Developer, { ref, application }: Client): Promise<void> {
  return asMember(outer, by, application.companyId, ({ store }) => store.clients.endOldSecret(ref));
}

/** Undefined for a client that has none, or is gone. */
export async function revealSecret(
  outer: AppDeps,
  by: Developer,
  { ref, application }: Client,
): Promise<{ client: Client; secret: string } | undefined> {
  // The last use of the old secret may still be in memory.
  await outer.activity.flushOldSecretUses();
  return asMember(outer, by, application.companyId, async (deps) => {
    const client = await deps.store.clients.findByRef(ref);
    const secret = client && clientSecretOf(deps.keys, client);
    if (!client || !secret) return undefined;
    await auditDeveloper(deps, by, 'secret-shown', client.id);
    return { client, secret };
  });
}
