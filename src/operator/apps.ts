import { inTransaction } from '../access/deps.js';
import { asOperatorApi } from '../apps/client-kinds.js';
import { findClient } from '../apps/clients.js';
import { apiKeyOf } from '../oauth/clients/api-key.js';
import { SetupError } from '../platform/setup-error.js';
import type { Application, ApplicationMarks } from '../store/apps/applications.js';
import { auditOperator, type OperatorDeps } from './deps.js';

/** By its own id, or that of one of its clients. */
export async function requireApplication(deps: OperatorDeps, id: string): Promise<Application> {
  const application = (await deps.store.applications.find(id)) ?? (await findClient(deps, id))?.application;
  if (!application) throw new SetupError(`No application or client has the id "${id}". See "foyer apps list".`);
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
    await auditOperator(deps, `apps ${suspended ? 'suspend' : 'resume'} ${id}`);
  });
}

export function markApplication(
  outer: OperatorDeps,
  { id }: Application,
  marks: Partial<Omit<ApplicationMarks, 'seeded'>>,
): Promise<void> {
  return inTransaction(outer, async (deps) => {
    await deps.store.applications.mark(id, marks);
    await auditOperator(deps, `apps mark ${id} ${JSON.stringify(marks)}`);
  });
}

export function setScopeAllowed(
  outer: OperatorDeps,
  application: Application,
  scope: string,
  isAllowed: boolean,
): Promise<void> {
  return inTransaction(outer, async (deps) => {
    if ((await deps.store.scopes.findAll([scope])).length === 0)
      throw new SetupError(`You have no scope "${scope}". Define it with "foyer scopes add".`);
    const others = application.allowedScopes.filter((name) => name !== scope);
    await deps.store.applications.save(
      { ...application, allowedScopes: isAllowed ? [...others, scope] : others },
      deps.clock.now(),
    );
    await auditOperator(deps, `apps allow-scope ${application.id} ${scope}${isAllowed ? '' : ' --revoke'}`);
  });
}

/** Marks a client as one of the operator's own APIs, which may introspect any token. */
export function setOperatorApi(outer: OperatorDeps, clientId: string, operatorApi: boolean): Promise<void> {
  return inTransaction(outer, async (deps) => {
    const client = await findClient(deps, clientId);
    const settings = client && asOperatorApi(client.settings, operatorApi);
    if (!client || !settings) throw new SetupError(`No web client has the id "${clientId}". See "foyer apps list".`);
    await deps.store.clients.updateSettings(client.ref, settings);
    await auditOperator(deps, `apps allow-introspection ${clientId}${operatorApi ? '' : ' --revoke'}`);
  });
}

export async function requireApiKey(deps: OperatorDeps, issuer: string, clientId: string): Promise<string> {
  const client = await findClient(deps, clientId);
  if (!client) throw new SetupError(`No client has the id "${clientId}". See "foyer apps list".`);
  const apiKey = await apiKeyOf({ ...deps, issuer }, client);
  if (!apiKey)
    throw new SetupError(
      `"${clientId}" is a ${client.settings.type} client. Only Android and iOS clients have API keys.`,
    );
  return apiKey;
}
