import { backchannelLogoutUrlOf, kindOf, requiresPrivateKeyJwt } from '../../apps/client-kinds.js';
import { clientSecretOf, findClient, newClientId, sealClientSecret } from '../../apps/clients.js';
import { withVerificationCheck } from '../../apps/verification.js';
import { isBuiltInScope } from '../../oauth/scopes.js';
import { DAY } from '../../platform/clock.js';
import { MAX_CLIENTS_PER_APP } from '../../platform/limits.js';
import { randomId, randomSecret } from '../../platform/random.js';
import type { Application } from '../../store/apps/applications.js';
import type { Client, ClientSettings } from '../../store/apps/clients.js';
import type { Keyset } from '../../store/apps/listings.js';
import { forgetClients } from '../apis.js';
import { auditOperator, type OperatorDeps } from '../deps.js';
import { BadFieldError, ConflictError, NotFoundError } from '../refusals.js';
import { credentialsProblem } from '../seed/schema/client.js';
import { refuseIfSelfRegistered } from './applications.js';
import { changeApplication, findApplication } from './locks.js';
import { type CallingDeps, requireCalledUrl } from './notices.js';
import { checkTimes } from './times.js';

/** Checked already, each by itself. */
export type NewClient = ClientSettings & { applicationId: string; id?: string; secret?: string | null };
export type ClientChanges = Partial<ClientSettings> & { secret?: string | null };

export interface ClientWithSecret {
  client: Client;
  secret: string | undefined;
}

export function pageOfClients({ store }: OperatorDeps, keyset: Keyset, applicationId?: string): Promise<Client[]> {
  return store.listings.clients(keyset, applicationId);
}

export async function requireClient(deps: OperatorDeps, id: string): Promise<Client> {
  const client = await findClient(deps, id);
  if (!client) throw new NotFoundError('No client has this id.');
  return client;
}

/** Its id is made unless given, and so is the secret of a client that can use one. */
export async function addClient(
  outer: CallingDeps,
  { applicationId, id = newClientId(outer.idPrefix), secret: given, ...settings }: NewClient,
): Promise<ClientWithSecret> {
  const application = await findApplication(outer, applicationId);
  if (!application) throw new BadFieldError('applicationId', 'No application has this id.');
  refuseIfSelfRegistered(application);
  const needsSecret = kindOf(settings).keepsSecret && !requiresPrivateKeyJwt(settings);
  const secret = given ?? (needsSecret ? randomSecret() : undefined);
  checkCredentials(settings, secret);
  const ref = randomId();
  const sealedSecret = secret === undefined ? null : sealClientSecret(outer.keys, ref, secret);
  return changeApplication(outer, application, async (deps, current) => {
    const { clients } = deps.store;
    checkSettings(deps, current, settings);
    if ((await clients.allOf(applicationId)).length >= MAX_CLIENTS_PER_APP)
      throw new ConflictError(`An application can have at most ${MAX_CLIENTS_PER_APP} clients. Delete one first.`);
    await withVerificationCheck(deps, applicationId, async () => {
      if (!(await clients.add(applicationId, { id, ref, settings, sealedSecret }, deps.clock.now())))
        throw new ConflictError('id cannot be used. A client has it already.');
    });
    await auditOperator(deps, `clients add ${id}`);
    return { client: await requireClient(deps, id), secret };
  });
}

/** What is left out stays. Another secret ends the present one, and any old one, at once. */
export function updateClientSettings(
  outer: CallingDeps,
  client: Client,
  { secret: given, ...changes }: ClientChanges,
): Promise<Client> {
  return changeClient(outer, client, async (deps, current) => {
    const { id, ref, application } = current;
    const settings = { ...current.settings, ...changes } as ClientSettings;
    const present = clientSecretOf(deps.keys, current) ?? null;
    const secret = given === undefined ? present : given;
    checkCredentials(settings, secret);
    checkSettings(outer, application, changes);
    if (secret === present && JSON.stringify(settings) === JSON.stringify(current.settings)) return current;
    const sealedSecret = secret === null ? null : sealClientSecret(deps.keys, ref, secret);
    await withVerificationCheck(deps, application.id, () =>
      deps.store.clients.save(application.id, { id, ref, settings, sealedSecret }, deps.clock.now()),
    );
    if (secret !== present) await deps.store.clients.endOldSecret(ref);
    const names = [...Object.keys(changes), ...(secret === present ? [] : ['secret'])];
    await auditOperator(deps, `clients update ${id} ${names.join(',')}`);
    return requireClient(deps, id);
  });
}

/** The present secret goes on working for `days`, so that servers can change over one by one. */
export async function rotateClientSecret(
  outer: OperatorDeps,
  client: Client,
  days: number,
  secret: string = randomSecret(),
): Promise<ClientWithSecret> {
  // Written first, so that a use of the secret before this one is not put down to the one now retired.
  await outer.activity.flushOldSecretUses();
  return changeClient(outer, client, async (deps, current) => {
    const { id, ref, sealedSecret } = current;
    if (sealedSecret === null) throw new ConflictError('This client has no secret to rotate.');
    if (secret === clientSecretOf(deps.keys, current))
      throw new ConflictError('secret cannot be used. It is the present one.');
    const oldUntil = days > 0 ? deps.clock.now() + days * DAY : undefined;
    await deps.store.clients.rotateSecret(ref, sealedSecret, sealClientSecret(deps.keys, ref, secret), oldUntil);
    await auditOperator(deps, `clients rotate-secret ${id}`);
    return { client: await requireClient(deps, id), secret };
  });
}

export function endClientsOldSecret(outer: OperatorDeps, client: Client): Promise<void> {
  return changeClient(outer, client, async (deps, { id, ref }) => {
    await deps.store.clients.endOldSecret(ref);
    await auditOperator(deps, `clients end-old-secret ${id}`);
  });
}

/** Its tokens end, and a later client with its id inherits none. */
export function removeClient(outer: OperatorDeps, client: Client): Promise<void> {
  return changeClient(outer, client, async (deps, { id, ref, application }) => {
    await withVerificationCheck(deps, application.id, () => deps.store.clients.remove(ref));
    await forgetClients(deps, [id]);
    await auditOperator(deps, `clients remove ${id}`);
  });
}

function changeClient<Result>(
  outer: OperatorDeps,
  { ref, application }: Client,
  work: (deps: OperatorDeps, current: Client) => Promise<Result>,
): Promise<Result> {
  return changeApplication(outer, application, async (deps) => {
    refuseIfSelfRegistered(application);
    const current = await deps.store.clients.findByRef(ref);
    if (!current) throw new NotFoundError('No client has this id.');
    return work(deps, current);
  });
}

function checkCredentials(settings: ClientSettings, secret: string | null | undefined): void {
  const problem = kindOf(settings).keepsSecret && credentialsProblem({ ...settings, secret });
  if (problem) throw new BadFieldError(problem.field, problem.message);
}

function checkSettings(deps: CallingDeps, application: Application, given: Partial<ClientSettings>): void {
  checkTimes(deps, given);
  const logoutUrl = backchannelLogoutUrlOf(given);
  if (logoutUrl) requireCalledUrl(deps, application, 'backchannelLogoutUrl', logoutUrl);
  const { allowedScopes } = application;
  const unusable = given.defaultScopes?.find((name) => !isBuiltInScope(name) && !allowedScopes.includes(name));
  if (unusable !== undefined)
    throw new BadFieldError(
      'defaultScopes',
      `"${unusable}" is not among the application's scopes. Add it there first.`,
    );
}
