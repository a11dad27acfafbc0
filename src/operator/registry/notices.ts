import { inTransaction } from '../../access/deps.js';
import {
  actOnEndpoint,
  type EndpointAction,
  type EndpointTarget,
  mustSwitchOnFirst,
  type RevealedSecret,
  revealedSecretOf,
  saveEndpoint,
  secretOf,
} from '../../apps/notices/endpoints.js';
import { checkCalledUrl, type UrlOwner } from '../../apps/notices/urls.js';
import { noticeIdIn } from '../../notices/secrets.js';
import { hasControlCharacter } from '../../platform/typed-text.js';
import type { Application } from '../../store/apps/applications.js';
import type { NoticeEndpoint } from '../../store/notices/endpoints.js';
import { apps } from '../../text/en/apps.js';
import { auditOperator, type OperatorDeps } from '../deps.js';
import { BadFieldError, ConflictError, NotFoundError } from '../refusals.js';
import { changeApplication, changeRegistry, requireApplicationById } from './locks.js';

// Notice endpoints as the operator keeps them: its own, and any application's. A URL may hold a secret, so the audit
// record has only ids.

export const MAX_OPERATOR_ENDPOINTS = 10;
export const TOO_MANY_ENDPOINTS: string = `You have ${MAX_OPERATOR_ENDPOINTS} endpoints, which is the most. Remove one first.`;
export const UNLESS_FIRST_PARTY = 'Only an application with firstParty may be on your own network.';

export type CallingDeps = OperatorDeps & { issuer: string };

/** The secret is checked already. */
export interface GivenEndpoint {
  url: string;
  secret?: string;
}

export interface SavedEndpoint {
  endpoint: NoticeEndpoint;
  /** Set where it is new. */
  secret: string | undefined;
}

export interface ApplicationWithEndpoint extends Partial<SavedEndpoint> {
  application: Application;
}

export function requireCalledUrl(deps: CallingDeps, owner: UrlOwner, field: string, typed: string): string {
  const { value, problem } = checkCalledUrl(deps, owner, typed);
  if (!problem) return value;
  const isTheGuards = problem === 'urlNotPublic' || problem === 'urlNotHttps';
  throw new BadFieldError(field, `${apps.settingProblems[problem]}${isTheGuards ? ` ${UNLESS_FIRST_PARTY}` : ''}`);
}

export function listOperatorsEndpoints({ store }: OperatorDeps): Promise<NoticeEndpoint[]> {
  return store.noticeEndpoints.ofOperator();
}

export function endpointsOf(
  { store }: OperatorDeps,
  applications: Application[],
): Promise<Map<string | null, NoticeEndpoint>> {
  return store.noticeEndpoints.ofApplications(applications.map(({ id }) => id));
}

export async function requireEndpoint({ store }: OperatorDeps, id: string): Promise<NoticeEndpoint> {
  const endpoint = hasControlCharacter(id) ? undefined : await store.noticeEndpoints.find(id);
  if (!endpoint) throw new NotFoundError('No notice endpoint has this id.');
  return endpoint;
}

export async function requireDelivery(deps: OperatorDeps, id: string, webhookId: string): Promise<void> {
  if (!(await deps.store.notices.isInLogOf((await requireEndpoint(deps, id)).id, noticeIdIn(webhookId))))
    throw new NotFoundError("No delivery in this endpoint's log has this id.");
}

export function addOperatorsEndpoint(outer: CallingDeps, given: GivenEndpoint): Promise<SavedEndpoint> {
  return changeRegistry(outer, async (deps) => {
    const all = await listOperatorsEndpoints(deps);
    if (all.length >= MAX_OPERATOR_ENDPOINTS) throw new ConflictError(TOO_MANY_ENDPOINTS);
    return save(deps, { applicationId: null }, undefined, given);
  });
}

/** What is left out stays. */
export function updateEndpoint(outer: CallingDeps, id: string, given: Partial<GivenEndpoint>): Promise<SavedEndpoint> {
  return changeEndpoint(outer, id, (deps, current, owner) =>
    save(deps, current, owner, { url: given.url ?? current.url, secret: given.secret }),
  );
}

/** Makes or changes an application, and its endpoint in the same step. Null removes that, and undefined leaves it. */
export function withEndpoint(
  outer: CallingDeps,
  given: GivenEndpoint | null | undefined,
  work: (deps: OperatorDeps) => Promise<Application>,
): Promise<ApplicationWithEndpoint> {
  return inTransaction(outer, async (deps) => {
    const application = await work(deps);
    const current = await deps.store.noticeEndpoints.ofApplication(application.id);
    if (given)
      return { application, ...(await save(deps, current ?? { applicationId: application.id }, application, given)) };
    if (current && given === null) await act(deps, current, 'remove');
    return { application, endpoint: given === null ? undefined : current };
  });
}

/** Returns the milliseconds to wait, or 0. */
export function actOnAnyEndpoint(
  outer: OperatorDeps,
  id: string,
  action: EndpointAction,
  noticeId?: string,
): Promise<number> {
  return changeEndpoint(outer, id, (deps, endpoint) => act(deps, endpoint, action, noticeId));
}

export function revealNoticeSecret(outer: OperatorDeps, id: string): Promise<RevealedSecret> {
  return changeEndpoint(outer, id, async (deps, endpoint) => {
    await auditOperator(deps, `notices show-secret ${nameOf(endpoint)}`);
    return revealedSecretOf(deps, endpoint);
  });
}

async function act(
  deps: OperatorDeps,
  endpoint: NoticeEndpoint,
  action: EndpointAction,
  noticeId?: string,
): Promise<number> {
  if (mustSwitchOnFirst(endpoint, action))
    throw new ConflictError('This endpoint is switched off, so nothing was sent. Switch it on first.');
  const wait = await actOnEndpoint(deps, endpoint, action, noticeId);
  if (wait === 0) await auditOperator(deps, `notices ${action} ${nameOf(endpoint)}`);
  return wait;
}

async function save(
  deps: CallingDeps,
  target: EndpointTarget,
  owner: UrlOwner,
  given: GivenEndpoint,
): Promise<SavedEndpoint> {
  const before = 'url' in target ? { url: target.url, secret: secretOf(deps, target) } : undefined;
  const url =
    given.url === before?.url ? given.url : requireCalledUrl(deps, owner, owner ? 'notices.url' : 'url', given.url);
  if (!owner && url !== before?.url && (await listOperatorsEndpoints(deps)).some((other) => other.url === url))
    throw new ConflictError('url cannot be used. One of your endpoints has it already.');
  const endpoint = await saveEndpoint(deps, target, { url, secret: given.secret });
  const secret = secretOf(deps, endpoint);
  if (url !== before?.url || secret !== before.secret)
    await auditOperator(deps, `notices ${before ? 'update' : 'add'} ${nameOf(endpoint)}`);
  return { endpoint, secret: secret === before?.secret ? undefined : secret };
}

async function changeEndpoint<Deps extends OperatorDeps, Result>(
  outer: Deps,
  id: string,
  work: (deps: Deps, current: NoticeEndpoint, owner: UrlOwner) => Promise<Result>,
): Promise<Result> {
  const { applicationId } = await requireEndpoint(outer, id);
  const locked = async (deps: Deps, owner?: Application): Promise<Result> =>
    work(deps, await requireEndpoint(deps, id), owner);
  return applicationId === null
    ? changeRegistry(outer, locked)
    : changeApplication(outer, await requireApplicationById(outer, applicationId), locked);
}

function nameOf({ id, applicationId }: NoticeEndpoint): string {
  return applicationId ?? id;
}
