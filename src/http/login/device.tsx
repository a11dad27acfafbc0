import type { FastifyReply } from 'fastify';
import { isVouchedFor } from '../../apps/applications.js';
import { describeScopes, scopesToShow } from '../../oauth/consent.js';
import {
  allowDevice,
  denyDevice,
  enterUserCode,
  findDeviceRequest,
  isOpen,
  mayApprove,
} from '../../oauth/device/approval.js';
import { isWholeUserCode, PAIR_LIFE, tidyUserCode } from '../../oauth/device/codes.js';
import type { Params } from '../../oauth/params.js';
import type { Session } from '../../store/accounts/sessions.js';
import { sayWait } from '../../text/catalogue.js';
import { queryParams, withParameter } from '../requests/params.js';
import { currentSession, signBrowserOut } from '../web/browser-session.js';
import { LostJourneyError, pathWith } from '../web/journey.js';
import { redirectToPage, sendPage, sendSlowedPage } from '../web/send.js';
import { type PageRouter, queryText, type Visit } from '../web/visit.js';
import { NotAdmittedPage } from './views/consent.js';
import { DeviceApprovalPage, DeviceOutcomePage, UserCodePage } from './views/device.js';
import { askToSignIn } from './ways-in.js';

const KIND = 'device';
const BACK = 'back';

/** Shows that this user typed the right code, so the approval page offers no way around the limit on guessing. */
interface EnteredCode {
  deviceCodeHash: string;
  userCode: string;
  userId: string;
}

export function addDeviceRoutes(pages: PageRouter): void {
  pages.get('/code', showCodeForm);
  pages.post('/code', enterCode);
  pages.get('/code/confirm', showRequest);
  pages.post('/code/confirm', decide);
}

function codePath(typed: string): string {
  const userCode = tidyUserCode(typed);
  return isWholeUserCode(userCode) ? `/code?user_code=${encodeURIComponent(userCode)}` : '/code';
}

function pathAfterSignIn({ deps }: Visit, typed: string): string {
  return deps.accountPolicy.loginUrl ? withParameter(codePath(typed), BACK, '1') : codePath(typed);
}

async function switchAccount(visit: Visit, typed: string): Promise<FastifyReply> {
  await signBrowserOut(visit);
  return redirectToPage(
    visit,
    pathWith(visit.deps, '/ap/signin', { page: pathAfterSignIn(visit, typed), switching: true }),
  );
}

function confirmPath({ deps }: Visit, entered: EnteredCode): string {
  return `/code/confirm?request=${deps.keys.sign(KIND, entered)}`;
}

function enteredCodeOf({ deps, request }: Visit): EnteredCode {
  const entered = deps.keys.verify<EnteredCode>(KIND, queryParams(request).text('request'));
  if (!entered) throw new LostJourneyError();
  return entered;
}

/** Connecting a device is a login too, so it takes a fresh word from the operator's site, unless that said to remember. */
async function sessionForDevice(visit: Visit): Promise<Session | undefined> {
  const { accountPolicy, clock } = visit.deps;
  const session = await currentSession(visit);
  const isStale =
    accountPolicy.loginUrl && session && !session.remembered && clock.now() - session.startedAt > PAIR_LIFE;
  return isStale ? undefined : session;
}

async function showCodeForm(visit: Visit): Promise<FastifyReply> {
  const typed = queryParams(visit.request).text('user_code');
  const session = await sessionForDevice(visit);
  const isSettled = !visit.deps.accountPolicy.loginUrl || session?.remembered || queryText(visit, BACK) !== '';
  if (!session || !isSettled) return askToSignIn(visit, { journey: { page: pathAfterSignIn(visit, typed) } });
  return sendPage(visit, <UserCodePage user={session.user} typed={tidyUserCode(typed)} />);
}

async function enterCode(visit: Visit, form: Params): Promise<FastifyReply> {
  const typed = form.text('user_code');
  if (form.text('decision') === 'switch') return switchAccount(visit, typed);
  const session = await sessionForDevice(visit);
  if (!session) return redirectToPage(visit, codePath(typed));

  const { user } = session;
  const entry = await enterUserCode(visit.deps, typed, user.id, visit.request.ip);
  if (entry.outcome === 'found') {
    const { deviceCodeHash } = entry.pair;
    return redirectToPage(
      visit,
      confirmPath(visit, { deviceCodeHash, userCode: tidyUserCode(typed), userId: user.id }),
    );
  }
  if (entry.outcome === 'slowed') {
    return sendSlowedPage(
      visit,
      <UserCodePage user={user} typed={typed} problem={sayWait(visit.text.common.slowed, entry.wait)} />,
      entry.wait,
    );
  }
  return sendPage(
    visit,
    <UserCodePage user={user} typed={typed} problem={visit.text.device.problems[entry.problem]} />,
    400,
  );
}

async function showRequest(visit: Visit): Promise<FastifyReply> {
  const { deps } = visit;
  const entered = enteredCodeOf(visit);
  const session = await sessionForDevice(visit);
  if (session?.user.id !== entered.userId) return redirectToPage(visit, codePath(entered.userCode));

  const request = await findDeviceRequest(deps, entered.deviceCodeHash);
  if (!request || !isOpen(deps, request.pair)) {
    return sendPage(
      visit,
      <DeviceOutcomePage status={request?.pair.status} application={request?.client.application} />,
    );
  }
  if (!mayApprove(request, session)) {
    const page = (
      <NotAdmittedPage
        action={confirmPath(visit, entered)}
        application={request.client.application}
        user={session.user}
      />
    );
    return sendPage(visit, page, 403);
  }
  return sendPage(
    visit,
    <DeviceApprovalPage
      action={confirmPath(visit, entered)}
      application={request.client.application}
      user={session.user}
      userCode={entered.userCode}
      isOpenId={request.pair.scopes.includes('openid')}
      items={await describeScopes(deps, scopesToShow(request.scopes))}
      apis={request.apis}
      isVouchedFor={isVouchedFor(deps, request.client.application)}
    />,
  );
}

async function decide(visit: Visit, form: Params): Promise<FastifyReply> {
  const { deps } = visit;
  const entered = enteredCodeOf(visit);
  const decision = form.text('decision');
  if (decision === 'switch') return switchAccount(visit, entered.userCode);
  const session = await sessionForDevice(visit);
  const request = session?.user.id === entered.userId && (await findDeviceRequest(deps, entered.deviceCodeHash));
  if (request && decision === 'allow') await allowDevice(deps, request, session, form.all('scope'));
  if (request && decision === 'deny') await denyDevice(deps, request);
  return redirectToPage(visit, confirmPath(visit, entered));
}
