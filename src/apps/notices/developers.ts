import type { Application } from '../../store/apps/applications.js';
import type { Client } from '../../store/apps/clients.js';
import type { NoticeEndpoint } from '../../store/notices/endpoints.js';
import type { Notice } from '../../store/notices/queue.js';
import { backchannelLogoutUrlOf } from '../client-kinds.js';
import { asMember, auditDeveloper, type Developer } from '../companies/members.js';
import type { AppDeps } from '../deps.js';
import {
  actOnEndpoint,
  type EndpointAction,
  mustSwitchOnFirst,
  type RevealedSecret,
  recentNotices,
  revealedSecretOf,
  saveEndpoint,
  sendNoticeAgain,
} from './endpoints.js';
import { type CalledUrlProblem, checkCalledUrl } from './urls.js';

// What a developer does with their application's notices, in the App Console.

type Deps = AppDeps & { issuer: string };

export interface NoticeLog {
  endpoint: NoticeEndpoint | undefined;
  notices: Notice[];
  /** For each client that has a back-channel logout URL. */
  logouts: { client: Client; url: string; notices: Notice[] }[];
}

export async function noticeLogOf(deps: AppDeps, { id }: Application): Promise<NoticeLog> {
  const endpoint = await deps.store.noticeEndpoints.ofApplication(id);
  const logouts: NoticeLog['logouts'] = [];
  for (const client of await deps.store.clients.allOf(id)) {
    const url = backchannelLogoutUrlOf(client.settings);
    if (url) logouts.push({ client, url, notices: await recentNotices(deps, client.ref) });
  }
  return { endpoint, notices: endpoint ? await recentNotices(deps, endpoint.id) : [], logouts };
}

export async function saveOwnEndpoint(
  outer: Deps,
  by: Developer,
  application: Application,
  typed: string,
): Promise<CalledUrlProblem | undefined> {
  const { value: url, problem } = checkCalledUrl(outer, application, typed);
  if (problem) return problem;
  await withOwnEndpoint(outer, by, application, async (deps, current) => {
    if (current?.url === url || !(await deps.store.applications.find(application.id))) return;
    await saveEndpoint(deps, current ?? { applicationId: application.id }, { url });
    await auditDeveloper(deps, by, 'notices-saved', application.id);
  });
  return undefined;
}

/** Returns the milliseconds to wait, or 0, or undefined where the application has no endpoint that can do this. */
export function actOnOwnEndpoint(
  outer: AppDeps,
  by: Developer,
  application: Application,
  action: EndpointAction,
  noticeId: string,
): Promise<number | undefined> {
  return withOwnEndpoint(outer, by, application, async (deps, endpoint) => {
    if (!endpoint || mustSwitchOnFirst(endpoint, action)) return undefined;
    if (action === 'rotate-secret' || action === 'remove')
      await auditDeveloper(deps, by, 'notices-saved', application.id);
    return actOnEndpoint(deps, endpoint, action, noticeId);
  });
}

export function sendLogoutAgain(outer: AppDeps, by: Developer, client: Client, noticeId: string): Promise<number> {
  return asMember(outer, by, client.application.companyId, (deps) => sendNoticeAgain(deps, client.ref, noticeId));
}

export function revealOwnNoticeSecret(
  outer: AppDeps,
  by: Developer,
  application: Application,
): Promise<RevealedSecret | undefined> {
  return withOwnEndpoint(outer, by, application, async (deps, endpoint) => {
    if (endpoint) await auditDeveloper(deps, by, 'notices-secret-shown', application.id);
    return endpoint && revealedSecretOf(deps, endpoint);
  });
}

function withOwnEndpoint<Result>(
  outer: AppDeps,
  by: Developer,
  { id, companyId }: Application,
  work: (deps: AppDeps, endpoint: NoticeEndpoint | undefined) => Promise<Result>,
): Promise<Result> {
  return asMember(outer, by, companyId, async (deps) => work(deps, await deps.store.noticeEndpoints.ofApplication(id)));
}
