import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { endpointActions, recentNotices } from '../../../apps/notices/endpoints.js';
import {
  actOnAnyEndpoint,
  addOperatorsEndpoint,
  listOperatorsEndpoints,
  requireEndpoint,
  revealNoticeSecret,
  updateEndpoint,
} from '../../../operator/registry/notices.js';
import type { NoticeEndpoint } from '../../../store/notices/endpoints.js';
import type { Notice } from '../../../store/notices/queue.js';
import { sayWait } from '../../../text/catalogue.js';
import type { TypedUrl } from '../../ui/notices.js';
import { sendNotFoundPage } from '../../web/errors.js';
import { afterAction, needsRecentSignIn } from '../../web/notice-actions.js';
import { sendPage, sendSlowedPage } from '../../web/send.js';
import { finish, recentlySignedIn, shellOf } from '../../web/signed-in.js';
import { type PageRouter, pathPart } from '../../web/visit.js';
import type { OperatorVisit } from '../guards.js';
import { settle, textsOf } from './forms.js';
import {
  EndpointPage,
  EndpointSecretPage,
  EndpointsPage,
  endpointPath,
  NewEndpointPage,
  NOTICES,
  RemoveEndpointPage,
} from './views/notices.js';

const ONE = `${NOTICES}/:id`;

interface EndpointVisit extends OperatorVisit {
  endpoint: NoticeEndpoint;
}

export function addNoticeRoutes(admins: PageRouter<OperatorVisit>): void {
  admins.get(NOTICES, async (visit) =>
    sendPage(visit, <EndpointsPage shell={shellOf(visit)} endpoints={await listOperatorsEndpoints(visit.deps)} />),
  );

  // An endpoint hears of every account, so choosing its URL needs a recent sign-in.
  const recent = admins.guarded(recentlySignedIn<OperatorVisit>);
  recent.get(`${NOTICES}/new`, async (visit) =>
    sendPage(visit, <NewEndpointPage shell={shellOf(visit)} values={{}} />),
  );
  recent.post(`${NOTICES}/new`, (visit, form) => {
    const values = textsOf(form, 'url');
    return settle(
      visit,
      addOperatorsEndpoint(visit.deps, values),
      ({ endpoint }) => finish(visit, endpointPath(endpoint), 'noticeUrlSaved'),
      (refusal) => <NewEndpointPage shell={shellOf(visit)} values={values} refusal={refusal} />,
    );
  });

  const one = admins.guarded(withOwnEndpoint);
  const recentOne = recent.guarded(withOwnEndpoint);
  one.get(ONE, async (visit) => sendPage(visit, pageOf(visit, await logOf(visit))));
  recentOne.post(ONE, async (visit, form) => {
    const { url } = textsOf(form, 'url');
    const notices = await logOf(visit);
    return settle(
      visit,
      updateEndpoint(visit.deps, visit.endpoint.id, { url }),
      () => finish(visit, endpointPath(visit.endpoint), 'noticeUrlSaved'),
      ({ summary, fields }) => pageOf(visit, notices, summary, { typed: url, problem: fields.url ?? summary }),
    );
  });

  for (const action of endpointActions)
    (needsRecentSignIn(action) ? recentOne : one).post(`${ONE}/${action}`, async (visit, form) => {
      const wait = await actOnAnyEndpoint(visit.deps, visit.endpoint.id, action, form.text('notice'));
      if (wait > 0)
        return sendSlowedPage(visit, pageOf(visit, await logOf(visit), sayWait(visit.text.common.slowed, wait)), wait);
      const { page, done } = afterAction[action];
      return finish(visit, action === 'remove' ? NOTICES : endpointPath(visit.endpoint) + page, done);
    });

  recentOne.get(`${ONE}/secret`, async (visit) => {
    const revealed = await revealNoticeSecret(visit.deps, visit.endpoint.id);
    return sendPage(visit, <EndpointSecretPage shell={shellOf(visit)} endpoint={visit.endpoint} revealed={revealed} />);
  });
  recentOne.get(`${ONE}/remove`, async (visit) =>
    sendPage(visit, <RemoveEndpointPage shell={shellOf(visit)} endpoint={visit.endpoint} />),
  );
}

async function withOwnEndpoint(
  visit: OperatorVisit,
  next: (visit: EndpointVisit) => Promise<FastifyReply>,
): Promise<FastifyReply> {
  const endpoint = await requireEndpoint(visit.deps, pathPart(visit, 'id'));
  return endpoint.applicationId === null ? next({ ...visit, endpoint }) : sendNotFoundPage(visit);
}

function logOf({ deps, endpoint }: EndpointVisit): Promise<Notice[]> {
  return recentNotices(deps, endpoint.id);
}

function pageOf(visit: EndpointVisit, notices: Notice[], problem?: string, refused?: TypedUrl): VNode {
  return (
    <EndpointPage
      shell={shellOf(visit)}
      endpoint={visit.endpoint}
      notices={notices}
      problem={problem}
      refused={refused}
    />
  );
}
