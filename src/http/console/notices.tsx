import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import {
  actOnOwnEndpoint,
  noticeLogOf,
  revealOwnNoticeSecret,
  saveOwnEndpoint,
  sendLogoutAgain,
} from '../../apps/notices/developers.js';
import { type EndpointAction, endpointActions } from '../../apps/notices/endpoints.js';
import { sayWait } from '../../text/catalogue.js';
import type { TypedUrl } from '../ui/notices.js';
import { afterAction, needsRecentSignIn } from '../web/notice-actions.js';
import { redirectToPage, sendPage, sendSlowedPage } from '../web/send.js';
import { finish, recentlySignedIn, shellOf } from '../web/signed-in.js';
import type { PageRouter } from '../web/visit.js';
import { type ApplicationVisit, type ClientVisit, developerOf } from './guards.js';
import { APPLICATION, CLIENT, noticesPath } from './paths.js';
import { NoticeSecretPage, NoticesPage, RemoveEndpointPage } from './views/notices.js';

const NOTICES = `${APPLICATION}/notices`;

export function addNoticeRoutes(pages: PageRouter<ApplicationVisit>, client: PageRouter<ClientVisit>): void {
  const recent = pages.guarded(recentlySignedIn<ApplicationVisit>);
  pages.get(NOTICES, async (visit) => sendPage(visit, await pageOf(visit)));

  pages.post(NOTICES, async (visit, form) => {
    const { deps, application, text } = visit;
    const typed = form.text('url');
    const problem = await saveOwnEndpoint(deps, developerOf(visit), application, typed);
    if (!problem) return finish(visit, noticesPath(application.id), 'noticeUrlSaved');
    const refused = { typed, problem: text.apps.settingProblems[problem] };
    return sendPage(visit, await pageOf(visit, text.common.checkFields, refused), 400);
  });

  for (const action of endpointActions)
    (needsRecentSignIn(action) ? recent : pages).post(`${NOTICES}/${action}`, async (visit, form) => {
      const wait = await actOnOwnEndpoint(
        visit.deps,
        developerOf(visit),
        visit.application,
        action,
        form.text('notice'),
      );
      return answer(visit, action, wait);
    });

  client.post(`${CLIENT}/send-again`, async (visit, form) =>
    answer(
      visit,
      'send-again',
      await sendLogoutAgain(visit.deps, developerOf(visit), visit.client, form.text('notice')),
    ),
  );

  recent.get(`${NOTICES}/secret`, async (visit) => {
    const { application } = visit;
    const revealed = await revealOwnNoticeSecret(visit.deps, developerOf(visit), application);
    if (!revealed) return redirectToPage(visit, noticesPath(application.id));
    return sendPage(visit, <NoticeSecretPage shell={shellOf(visit)} application={application} revealed={revealed} />);
  });

  recent.get(`${NOTICES}/remove`, async (visit) =>
    sendPage(visit, <RemoveEndpointPage shell={shellOf(visit)} application={visit.application} />),
  );
}

async function answer(
  visit: ApplicationVisit,
  action: EndpointAction,
  wait: number | undefined,
): Promise<FastifyReply> {
  const path = noticesPath(visit.application.id);
  if (wait === undefined) return redirectToPage(visit, path);
  if (wait > 0) return sendSlowedPage(visit, await pageOf(visit, sayWait(visit.text.common.slowed, wait)), wait);
  return finish(visit, path + afterAction[action].page, afterAction[action].done);
}

async function pageOf(visit: ApplicationVisit, problem?: string, refused?: TypedUrl): Promise<VNode> {
  const { deps, application } = visit;
  const page = { application, log: await noticeLogOf(deps, application), problem, refused };
  return <NoticesPage shell={shellOf(visit)} {...page} />;
}
