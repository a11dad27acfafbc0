import { inTransaction } from '../access/deps.js';
import { asOperatorApi } from '../apps/client-kinds.js';
import { findClient } from '../apps/clients.js';
import { hostIn, isWithinHost, keepRegistration } from '../apps/self-registration.js';
import { apiKeyOf } from '../oauth/clients/api-key.js';
import type { Application, ApplicationMarks } from '../store/apps/applications.js';
import { auditOperator, type OperatorDeps } from './deps.js';
import { BadFieldError, ConflictError, NotFoundError } from './refusals.js';
import { changeApplication, changeRegistry, findApplication } from './registry/locks.js';
import { requireScope } from './scopes.js';

/** By its own id, or that of one of its clients. */
export async function requireApplication(deps: OperatorDeps, id: string): Promise<Application> {
  const application = (await findApplication(deps, id)) ?? (await findClient(deps, id))?.application;
  if (!application) throw new NotFoundError(`No application or client has the id "${id}".`);
  return application;
}

export async function listApplications({ store }: OperatorDeps): Promise<(Application & { clientIds: string[] })[]> {
  const clientIds = await store.clients.idsByApplication();
  return (await store.applications.all()).map((application) => ({
    ...application,
    clientIds: clientIds.get(application.id) ?? [],
  }));
}

export function setSuspended(outer: OperatorDeps, { id }: Application, suspended: boolean): Promise<void> {
  return inTransaction(outer, async (deps) => {
    await deps.store.applications.setSuspendedAt(id, suspended ? deps.clock.now() : null);
    await keepRegistration(deps, id);
    await auditOperator(deps, `apps ${suspended ? 'suspend' : 'resume'} ${id}`);
  });
}

export function listSuspendedHosts({ store }: OperatorDeps): Promise<{ host: string; suspendedAt: number }[]> {
  return store.registrations.suspendedHosts();
}

/** Refuses the documents of a host and its subdomains, and the self-registered clients that return there. Says how many there were. */
export function setHostSuspended(outer: OperatorDeps, given: string, suspended: boolean): Promise<number> {
  const host = hostIn(given);
  if (!host) throw new BadFieldError('host', `"${given}" is no host. Write it like agent.example.com.`);
  return inTransaction(outer, async (deps) => {
    const { registrations, applications } = deps.store;
    await deps.store.lock('registrations');
    const all = await registrations.suspendedHosts();
    const since = all.find((each) => each.host === host)?.suspendedAt ?? null;
    if (!suspended && since === null)
      throw new NotFoundError(
        `${host} is not suspended. ${all.length > 0 ? `These are: ${all.map((each) => each.host).join(', ')}.` : 'No host is.'}`,
      );
    const time = suspended ? (since ?? deps.clock.now()) : null;
    await registrations.setHostSuspendedAt(host, time);
    // Told by its time, so that one which was suspended by itself stays so.
    const affected = (await registrations.mentioning(host)).filter(
      ({ hosts, suspendedAt }) =>
        suspendedAt === (suspended ? null : since) && hosts.some((each) => isWithinHost(each, host)),
    );
    for (const { applicationId, hosts } of affected) {
      const other = all.find((each) => each.host !== host && hosts.some((own) => isWithinHost(own, each.host)));
      await applications.setSuspendedAt(applicationId, time ?? other?.suspendedAt ?? null);
    }
    await auditOperator(deps, `apps ${suspended ? 'suspend' : 'resume'}-host ${host}`);
    return affected.length;
  });
}

export function markApplication(
  outer: OperatorDeps,
  { id }: Application,
  marks: Partial<Omit<ApplicationMarks, 'seeded'>>,
): Promise<void> {
  return inTransaction(outer, async (deps) => {
    await deps.store.applications.mark(id, marks);
    await keepRegistration(deps, id);
    await auditOperator(deps, `apps mark ${id} ${JSON.stringify(marks)}`);
  });
}

export function setScopeAllowed(
  outer: OperatorDeps,
  application: Application,
  scope: string,
  isAllowed: boolean,
): Promise<void> {
  return changeApplication(outer, application, async (deps, current) => {
    await requireScope(deps, scope);
    const others = current.allowedScopes.filter((name) => name !== scope);
    await deps.store.applications.save(
      { ...current, allowedScopes: isAllowed ? [...others, scope] : others },
      deps.clock.now(),
    );
    await auditOperator(deps, `apps allow-scope ${application.id} ${scope}${isAllowed ? '' : ' --revoke'}`);
  });
}

/** Marks a client as one of the operator's own APIs, which may introspect any token. */
export function setOperatorApi(outer: OperatorDeps, clientId: string, operatorApi: boolean): Promise<void> {
  return changeRegistry(outer, async (deps) => {
    const client = await findClient(deps, clientId);
    const settings = client && asOperatorApi(client.settings, operatorApi);
    if (!client || !settings) throw new NotFoundError(`No web client has the id "${clientId}".`);
    await deps.store.clients.updateSettings(client.ref, settings);
    await auditOperator(deps, `apps allow-introspection ${clientId}${operatorApi ? '' : ' --revoke'}`);
  });
}

export async function requireApiKey(deps: OperatorDeps, issuer: string, clientId: string): Promise<string> {
  const client = await findClient(deps, clientId);
  if (!client) throw new NotFoundError(`No client has the id "${clientId}".`);
  const apiKey = await apiKeyOf({ ...deps, issuer }, client);
  if (!apiKey)
    throw new ConflictError(
      `"${clientId}" is a ${client.settings.type} client. Only Android and iOS clients have API keys.`,
    );
  return apiKey;
}
