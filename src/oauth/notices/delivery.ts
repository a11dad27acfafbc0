// What a queued notice looks like on the wire, and what follows from its outcome. Loaded when the first one is due.

import { backchannelLogoutUrlOf } from '../../apps/client-kinds.js';
import { switchEndpointOff } from '../../apps/notices/switching.js';
import { guardOf } from '../../apps/notices/urls.js';
import { secretsOf, signedHeaders, webhookIdOf } from '../../notices/secrets.js';
import { GIVE_UP_AFTER, type Post, tryDueNotices } from '../../notices/trying.js';
import { MINUTE, toSeconds } from '../../platform/clock.js';
import type { Application } from '../../store/apps/applications.js';
import type { Client } from '../../store/apps/clients.js';
import type { NoticeEndpoint } from '../../store/notices/endpoints.js';
import type { Notice } from '../../store/notices/queue.js';
import type { OAuthDeps } from '../deps.js';
import { signJwt } from '../openid/signing-keys.js';
import { userIdFor } from '../user-id.js';

const LOGOUT_EVENT = 'http://schemas.openid.net/event/backchannel-logout';
const LOGOUT_TOKEN_LIFE = 2 * MINUTE;

/** See `TryBatch`. */
export async function tryBatch(
  deps: OAuthDeps,
  recipient: string,
  width: number,
  stopping: AbortSignal,
): Promise<boolean | undefined> {
  const { noticeEndpoints, applications, clients, notices } = deps.store;
  const turn = { recipient, width, stopping };
  const endpoint = await noticeEndpoints.find(recipient);
  const client = endpoint ? undefined : await clients.findByRef(recipient);
  const logoutUrl = client && backchannelLogoutUrlOf(client.settings);
  const application = endpoint?.applicationId ? await applications.find(endpoint.applicationId) : undefined;
  let tried: Notice[] | undefined;
  if (endpoint?.off) await notices.failPending(recipient);
  else if (endpoint && (application || !endpoint.applicationId)) {
    tried = await tryDueNotices(deps, turn, (notice) => webhookOf(deps, endpoint, application, notice));
    await judge(deps, endpoint, tried ?? []);
  } else if (client && logoutUrl)
    tried = await tryDueNotices(deps, turn, (notice) => logoutOf(deps, client, logoutUrl, notice));
  else await notices.removeAllOf(recipient);
  return tried?.every(({ state }) => state === 'delivered');
}

async function webhookOf(
  deps: OAuthDeps,
  endpoint: NoticeEndpoint,
  application: Application | undefined,
  notice: Notice,
): Promise<Post> {
  const { type, userId, accountId, applicationId, createdAt } = notice;
  // The operator learns the id that the application in question knows, too.
  const about = application ?? (applicationId ? await deps.store.applications.find(applicationId) : undefined);
  const data = {
    user_id: about && userId ? userIdFor(deps, { userId, companyId: about.companyId }) : undefined,
    application_id: applicationId ?? undefined,
    account_id: accountId ?? undefined,
  };
  const body = JSON.stringify({ type, timestamp: new Date(createdAt).toISOString(), data });
  // The receiver compares the time with its own clock, which the test kit does not move.
  const headers = signedHeaders(
    secretsOf(deps.keys, endpoint, deps.clock.now()),
    webhookIdOf(notice),
    body,
    Date.now(),
  );
  return {
    url: endpoint.url,
    headers: { ...headers, 'content-type': 'application/json' },
    body,
    guard: guardOf(deps, application),
  };
}

/** OpenID Connect Back-Channel Logout §2.4 and §2.5. Each try has a fresh token, under the same `jti`. */
async function logoutOf(deps: OAuthDeps, { id, application }: Client, url: string, notice: Notice): Promise<Post> {
  const now = deps.clock.now();
  const claims = {
    iss: deps.issuer,
    aud: id,
    sub: userIdFor(deps, { userId: notice.userId ?? '', companyId: application.companyId }),
    sid: notice.sid ?? undefined,
    iat: toSeconds(now),
    exp: toSeconds(now + LOGOUT_TOKEN_LIFE),
    jti: notice.id,
    events: { [LOGOUT_EVENT]: {} },
  };
  const body = `logout_token=${await signJwt(deps, claims, 'logout+jwt')}`;
  return {
    url,
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
    body,
    guard: guardOf(deps, application),
  };
}

async function judge(deps: OAuthDeps, endpoint: NoticeEndpoint, tried: Notice[]): Promise<void> {
  const { id, failingSince } = endpoint;
  const now = deps.clock.now();
  if (tried.some(({ outcome }) => outcome === '410')) await switchEndpointOff(deps, endpoint, 'gone');
  else if (tried.some(({ state }) => state === 'delivered')) {
    if (failingSince !== null) await deps.store.noticeEndpoints.setFailingSince(id, null);
  } else if (tried.length === 0) return;
  else if (failingSince === null) await deps.store.noticeEndpoints.setFailingSince(id, now);
  else if (now - failingSince >= GIVE_UP_AFTER) await switchEndpointOff(deps, endpoint, 'failing');
}
